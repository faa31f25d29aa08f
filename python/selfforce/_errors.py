"""What a call can raise or warn of."""


class InvalidSetting(ValueError):
    """Bad input, found before any work. The message gives the fix, and `setting` names the culprit."""

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting


class RunFailure(RuntimeError):
    """A run broke, for instance by going non-finite. The message names the mode."""


class ToleranceWarning(UserWarning):
    """The tolerance was not reached. The result's error bars say how far it holds."""
