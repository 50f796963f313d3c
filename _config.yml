title: The Pooled Data Problem
author: ""
copyright: ""
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", _build, benchmarks, docs, pooled_lib, press, private, slides, tests, tools, README.md]

# The notebooks store their words, and nbval checks those. The press draws their pictures.
execute:
  execute_notebooks: "off"

bibtex_bibfiles: [chapters/references.bib]

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  extra_footer: >-
    After Scarlett and Cevher, <i>Phase Transitions in the Pooled Data Problem</i> (2017).

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx_exercise
    - sphinx_proof
    - press.site
  recursive_update: true
  config:
    pooled_solutions: true
    myst_heading_anchors: 3
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    copybutton_prompt_text: ">>> |\\.\\.\\. "
    copybutton_prompt_is_regexp: true
    html_show_copyright: false
    html_favicon: chapters/icon.svg
    html_theme_options:
      footer_content_items: [extra-footer.html, licences.html]
      navbar_persistent: []
      use_fullscreen_button: false
      navigation_with_keys: false
