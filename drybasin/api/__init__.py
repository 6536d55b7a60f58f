"""The public functions, a module for each group of commands. Users import them from `drybasin` itself."""

from drybasin.api import display
from scenarios.presented import Presented

Presented._figure_of, Presented._html_of = display.figure_of, display.html_of
