site_name: warpbeam
site_description: Elastic stability of thin-walled beams, columns and frames
strict: true

nav:
  - Start:
      - Overview: index.md
      - Tutorial: tutorial.md
      - The editor: editor.md
      - Gallery: gallery.md
      - Whole structures: examples.md
  - Model:
      - Conventions: conventions.md
      - Sections: sections.md
      - Frames: frames.md
      - Members: members.md
      - Loads: loads.md
      - Meshes: meshes.md
  - Analyse:
      - Walls that deform: shells.md
      - Local buckling: local-buckling.md
      - Statics and vibration: statics.md
      - Collapse: collapse.md
      - Hand checks: hand-checks.md
      - Design: design.md
      - Studies: studies.md
  - Present:
      - Pictures: pictures.md
      - Report: report.md
  - Theory and evidence:
      - Limits: limits.md
      - Theory: theory.md
      - Verification: verification.md
      - The shell against CalculiX: shell-accuracy.md
      - Performance: performance.md
  - Reference:
      - Model file: model-file.md
      - Commands and Python: commands.md
      - Python reference: api.md
      - Diagnostic codes: diagnostics.md
      - Glossary: glossary.md
  - Contributing: contributing.md

exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # The site fetches nothing from the network.
  features: [navigation.sections, navigation.footer, search.highlight, content.code.copy]
  palette:
    primary: blue grey
extra:
  generator: false
extra_css: [tools/site.css]

hooks: [docs/tools/site_hooks.py]

plugins:
  - search:
      # Words also end at _ and at a dot, so that "order" finds second_order.
      separator: '[\s\-_,:=()\[\]"`/]+|\.(?!\d)'
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_if_no_docstring: true
            show_attribute_values: false
            show_labels: false
            inherited_members: true
            members_order: source
            filters: ["!^_"]
            separate_signature: true
            show_signature_annotations: true

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that GitHub gives, so that one link serves both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
