"""The one table of the functions that a script may call, and what is known of those that are not in it."""

from __future__ import annotations

import re
from collections.abc import Callable
from inspect import Signature, signature
from typing import Any, NamedTuple, TypeVar

from ....algebra.parsing import FUNCTIONS
from ..syntax import words

F = TypeVar("F", bound=Callable[..., Any])


class Function(NamedTuple):
    """``run`` takes the ``Operators`` and then the call's own arguments."""

    run: Callable[..., Any]
    signature: Signature
    model: bool = False  # it makes a model object
    view: bool = False  # in Python or Julia, its result may use the memory of its arguments
    keeps_class: bool = False  # of a numpy.matrix it gives a numpy.matrix
    lenient: bool = False  # it can hold or pass on an unknown argument
    changes: bool = False  # its result takes the place of its first argument


TABLE: dict[tuple[str, str], Function] = {}


def function(*spellings: str, **traits: bool) -> Callable[[F], F]:
    """Enter a function under spellings such as ``"matlab julia: inv"``: namespaces, then names.

    The namespace ``method`` has the methods of Python's arrays and lists, and ``attribute`` their attributes.
    """

    def enter(run: F) -> F:
        for spelling in spellings:
            namespaces, _, names = spelling.partition(":")
            entry = Function(run, signature(run), **traits)
            TABLE.update({(space, name): entry for space in namespaces.split() for name in names.split()})
        return run

    return enter


_NAMESPACES = {
    **dict.fromkeys(["numpy", "numpy.linalg", "pylab", "matplotlib.pylab"], "numpy"),
    **dict.fromkeys(["scipy.linalg", "scipy.signal", "scipy.signal.ltisys"], "scipy"),
    **dict.fromkeys(["math", "cmath"], "math"),
    **dict.fromkeys(["", "builtins", "copy", "types", "fractions", "decimal"], "python"),
    "scipy.sparse": "sparse",
}


def namespace(module: str) -> str:
    """Where the table has the names of a Python module."""
    root = module.partition(".")[0]
    return _NAMESPACES.get(module) or (root if root in ("sympy", "control") else module)


# Python's packages whose functions change no argument, but for CHANGING below.
KNOWN_PACKAGES = words(
    "numpy scipy control sympy matplotlib mpl_toolkits pylab math cmath pandas seaborn plotly bokeh IPython",
    "cvxpy mpmath pprint time datetime os sys warnings itertools functools fractions decimal random logging",
    "json csv pickle pathlib typing dataclasses collections copy types tabulate rich tqdm equivcheck",
    "argparse __future__ builtins re ipywidgets sklearn",
)
BUILTINS = words(
    "print display len range enumerate zip abs min max sum round int float complex str repr list tuple dict",
    "set sorted reversed isinstance type any all map filter open input format bool pow divmod hasattr",
    "getattr iter next id help dir exit quit slice object Exception ValueError RuntimeError ImportError",
)
CHANGING = words(
    "nan_to_num fill_diagonal put putmask put_along_axis copyto place shuffle at setfield setitem"
)
# How many arguments come before the array that takes the result, where that is no ufunc.
_BEFORE_OUTPUT = {"dot": 2, "outer": 2, "round": 2, "around": 2, "concatenate": 2, "clip": 3, "cumsum": 3}


def outputs(name: str, given: list[Any]) -> list[Any]:
    """The arguments that a function of NumPy overwrites, as the last one in ``np.add(A, B, A)``."""
    if len(given) < 2:
        return []
    import numpy

    return given[_BEFORE_OUTPUT.get(name) or getattr(vars(numpy).get(name), "nin", len(given)) :]


# Methods of arrays and lists that change nothing.
READING = re.compile(
    r"(is|to|as|eigen|get)_?\w*|\w+(form|space|decomposition|solve)|(arg)?(m(in|ax))|all|any|mean|std|var|round"
    r"|rank|det|trace|charpoly|rref|diagonalize|nullspace|exp|norm|pinv|index|count|keys|values|items|item"
    r"|format|join|real|imag|conj(ugate)?|nonzero|cumsum|prod|view|diagonal|subs|jacobian|diff|applyfunc|n"
    r"|singular_values|condition_number|adjugate|cofactor|minor|atoms|has|equals|argsort|clip"
)

# Numerical methods, whose results have no exact form.
NUMERICAL = words(
    "eig eigs eigh eigvals eigvalsh eigvecs eigen svd schur qz qr lqr lqry dlqr lqrd lqi lqe dlqe kalman",
    "kalmd care dare icare idare are solve_continuous_are solve_discrete_are expm logm sqrtm chol cholesky",
    "rand randn randi random uniform normal randint hsvd margin allmargin stability_margins",
    "bandwidth norm c2dm cont2discrete rlocfind fminsearch fzero fsolve minimize butter cheby1 cheby2 ellip",
    "besself",
)
# Calls that make a model with no exact form: it is passed over, and an earlier one is meant.
NUMERICAL_MODELS = words(
    "c2d d2c d2d sample sample_system to_discrete discretize balreal balred baltrunc modred balancmr ssbal",
    "canon modalreal prescale pidtune loopshapingPI loopshapingPID hinfsyn h2syn mixsyn ncfsyn lqg lqgreg",
    "lqgtrack kalman rss drss ssrand frd tfest ssest n4sid balanced_reduction model_reduction",
)
# Calls that make a model which we do not work out: if it comes last, the file is refused.
OTHER_MODELS = words(
    "connect interconnect augstate augw reg estim sminreal xperm genss uss idss idtf rlocusmodel pade",
    "canonical_form reachable_form observable_form compreal observer_controller linearize linmod2ss delay",
    "thiran feedback2dof named_ss",
    "gangoffour ctranspose setDelayModel delayss stack combine_tf create_statefbk_iosystem rewrite dss2ss",
    "pid2",
)
# Calls that describe a model. Their result is no model, nor a part of one, whatever it is named.
REPORTS = NUMERICAL | words(
    "step impulse initial lsim dlsim dstep bode bodemag nyquist nichols sigma rlocus pzmap pole poles zero",
    "zeros tzero tzeros damp dcgain stepinfo step_info freqresp evalfr order isstable isct isdt ctrb obsv",
    "ctrbf obsvf rank matrix_rank gram lyap dlyap sylvester roots residue det trace cond null jordan",
    "jordan_form eigenvals eigenvects step_response impulse_response initial_response forced_response",
    "frequency_response plot bode_plot nyquist_plot root_locus bodeplot stepplot nyquistplot rlocusplot",
    "pzplot solve_continuous_lyapunov solve_discrete_lyapunov solve_lyapunov ode45 ode23 ode15s odeint",
    "solve_ivp size length numel isempty sprintf num2str string figure hinfnorm isproper issiso zpkdata",
    "tfdata get evalc latex pretty disp print ilaplace limit solve partfrac graph digraph assume assumeAlso",
    "numden fprintf println pprint display title xlabel ylabel legend",
)
# Those of them whose results are often given the names of a model's matrices, as in [V, D] = eig(A).
ANALYSES = REPORTS - words(
    "rand randn randi random uniform normal randint expm logm sqrtm chol cholesky qr null get size c2dm",
    "cont2discrete length numel norm",
)
TAKE_A_SYSTEM = words(
    "step impulse initial lsim bode nyquist nichols sigma margin rlocus pzmap pole poles zero tzero dcgain",
    "damp stepinfo step_response step_info bode_plot forced_response stepplot bodeplot ssdata tfdata",
    "isstable",
)
TAKE_A_DISCRETE_SYSTEM = words("dstep dimpulse dlsim dbode dnyquist dfreqresp")
# They look only at the shape, so their result is not computed from their argument's entries.
MEASURES = words("size length numel len shape rows cols columns zeros_like ones_like")
KEEP_A_SYSTEM = words(
    "inv blkdiag blockdiag transpose hcat vcat horzcat vertcat doit copy deepcopy simplify exp"
)
OUT_OF_NUMBERS = words("rss drss ssrand frd idss idtf delayss genss uss named_ss connect interconnect pid2")
ENTRYWISE = FUNCTIONS | words(
    "float Float64 Rational real imag conj floor ceil round sign sind cosd tand big"
)
DRAWING = re.compile("plot|scatter|line|label|title|lims|annotate|legend|ticks|show|print|disp|save|compare")
# What the arguments of a call are, in order.
ROLES = {
    **dict.fromkeys(
        words("eig eigs eigh eigvals eigvalsh eigen qz eigenvals jordan jordan_form"), ("A", "sB")
    ),
    **dict.fromkeys(words("ctrb lqr dlqr place acker place_poles"), ("A", "B")),
    **dict.fromkeys(words("step impulse bode nyquist rlocus margin residue"), ("num", "den")),
    "obsv": ("A", "C"),
    "ss2tf": ("A", "B", "C", "D"),
}
# Calls whose results are new arrays, even if unknown.
FRESH = REPORTS | words("similar empty empty_like tile round around linspace logspace pinv loadtxt full_like")
# Names that MATLAB or Julia define, and that so are no parameters.
PREDEFINED = words(
    "rand randn clock now tic toc cputime date realmax realmin nargin nargout varargin gca gcf figure ans",
    "pwd ARGS undef missing stdout Float64 Float32 Int Int64 Rational BigFloat Real ComplexF64 Bool Any",
)
# MATLAB's commands that change no variable, whatever words follow them.
IDLE_COMMANDS = words(
    "clc clf cla close figure hold grid box axis legend format warning more tic toc pause drawnow shg who",
    "whos diary echo beep home zoom sgrid zgrid ngrid colorbar ans pkg save cd addpath help disp dbstop ls",
    "pwd shading ltiview linearSystemAnalyzer sisotool rltool controlSystemDesigner pidTuner snapnow rng",
    "colororder polargrid xlim ylim zlim dbclear fclose waitforbuttonpress commandwindow workspace rotate3d",
    "datacursormode colormap subplot nexttile print graphics_toolkit ver",
)
