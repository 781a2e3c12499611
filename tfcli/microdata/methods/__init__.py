"""Tests that stay valid with any number of weak instruments, one a module."""

from tfcli.microdata.methods.ar import AR
from tfcli.microdata.methods.clr import CLR
from tfcli.microdata.methods.lm import LM
from tfcli.microdata.methods.mills import MILLS_METHODS

DATA_METHODS = {method.name: method for method in (AR, LM, CLR, *MILLS_METHODS)}
