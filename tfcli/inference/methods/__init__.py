"""One method of inference a module."""

from tfcli.inference.methods.ar import AR
from tfcli.inference.methods.conventional import CONVENTIONAL
from tfcli.inference.methods.cw import CW
from tfcli.inference.methods.tf import TF, TF_EXTENDED
from tfcli.inference.methods.vtf import VTF

METHODS = {method.name: method for method in (CONVENTIONAL, TF, TF_EXTENDED, AR, VTF, CW)}
