"""Sphinx's settings. ``make docs`` gathers the pages and runs it; see scripts/build_site.py."""

from docutils import nodes
from latex2mathml.converter import convert

from sysurv_widget import __version__

project, release = "sysurv-widget", __version__
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinx_copybutton"]

exclude_patterns = ["downloads"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "off"  # The tests check the lessons' stored outputs.
nb_merge_streams = True
nb_render_image_options = {"alt": "The figure that the code above draws"}

autodoc_typehints = "none"
autodoc_member_order = "bysource"
default_role = "code"
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
toc_object_entries_show_parents = "hide"
copybutton_prompt_text, copybutton_prompt_is_regexp = r">>> |\.\.\. ", True

html_theme = "furo"
html_title = project
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_static_path, html_css_files = ["static"], ["site.css"]
html_math_renderer = "mathml"


def _formula(display):
    def visit(translator, node):
        translator.body.append(convert(node.astext(), display=display))
        raise nodes.SkipNode

    return visit, None


def setup(app):
    # Browsers draw MathML themselves, whereas MathJax would be fetched from the network.
    app.add_html_math_renderer("mathml", _formula("inline"), _formula("block"))
