# Settings for Jupyter Book 1. docs/building.md explains them.
title: Monte Carlo in Motion
author: ""
copyright: ""
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", "**/__pycache__", node_modules]

# Set the address of the course's GitHub repository to get Binder, Colab and source buttons.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: cache
  timeout: 900  # seconds a cell: generous, so that a slow machine still builds the book

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  use_jupyterbook_latex: false

sphinx:
  recursive_update: true
  config:
    # Jupyter Book's own list, less Thebe and the comment services, which call other sites.
    extensions:
      - myst_nb
      - jupyter_book
      - sphinx_book_theme
      - sphinx_copybutton
      - sphinx_design
      - sphinx_exercise
      - sphinx_external_toc
      - sphinx_proof
      - sphinx_togglebutton
      - sphinx.ext.autodoc
      - sphinx.ext.autosummary
      - sphinx.ext.mathjax
      - sphinx.ext.napoleon
      - sphinx.ext.viewcode
      - sphinxcontrib.bibtex
      - pedagogy_lib.course.extension
    include_patterns: ["chapters/**"]
    project: Monte Carlo in Motion
    language: en
    bibtex_reference_style: round
    bibtex_default_style: by_author
    myst_heading_anchors: 3
    myst_dmath_double_inline: true
    nb_merge_streams: true
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_google_docstring: false
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    html_context: {default_mode: auto}
    html_show_copyright: false
    html_domain_indices: false
    html_theme_options:
      logo: {text: Monte Carlo in Motion, alt_text: ""}
      home_page_in_toc: false
      navbar_persistent: []  # the sidebar has the search box
      footer_content_items: [extra-footer.html]
      extra_footer: Text and code are free to use under the MIT licence.
      use_fullscreen_button: false
      toc_title: On this page
      search_bar_text: Search the book
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: github-dark-high-contrast
