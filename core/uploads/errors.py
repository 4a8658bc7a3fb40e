from core.errors import InputError


class StoreUnavailable(InputError):
    """No fault of the input, but shown in the same way, so that a form keeps what was typed."""

    status = 503
