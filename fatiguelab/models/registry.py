"""The models by name."""

from fatiguelab.errors import ParameterError
from fatiguelab.models.base import Model
from fatiguelab.models.basquin import Basquin

_SN_CLASSES = (Basquin,)

# The regression models of the S-N field, which a comparison takes by default.
SN_MODELS: tuple[str, ...] = tuple(model.name for model in _SN_CLASSES)

MODELS: dict[str, type[Model]] = {model.name: model for model in _SN_CLASSES}


def model_class(model: str | type[Model]) -> type[Model]:
    """The class for a name. A class, such as a student's own, passes through."""
    if isinstance(model, type) and issubclass(model, Model):
        return model
    if isinstance(model, str) and model in MODELS:
        return MODELS[model]
    raise ParameterError(f"There is no model {model!r}. Choose from: {', '.join(MODELS)}.")
