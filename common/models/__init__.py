"""Every module of this package is loaded, so import a model from the module that defines it."""

from common.discovery import import_submodules

import_submodules(__name__)
