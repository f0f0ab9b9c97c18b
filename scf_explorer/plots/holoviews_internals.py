"""Every use of a name of HoloViews' that starts with an underscore; tests/internals checks each one."""

import holoviews as hv


def load_extension() -> None:
    """Unless the user has. Their choice of backend stays, and BokehJS goes into the notebook."""
    chosen = hv.Store.current_backend if hv.Store.loaded_backends() else "bokeh"
    if "bokeh" not in hv.Store.loaded_backends() or not hv.extension._loaded:
        hv.extension("bokeh", inline=True, logo=False)
        hv.Store.set_current_backend(chosen)
