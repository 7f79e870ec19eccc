"""What students' functions and starts really look like, put to every kernel that can meet them."""

import numpy as np
import pandas as pd
import pytest

import pedagogy_lib as mc
from tests.mcmc.support import DENSITY_KERNELS, normal, normal_gradient, walk

pytestmark = pytest.mark.filterwarnings("error")
every_kernel = pytest.mark.parametrize("make", DENSITY_KERNELS.values(), ids=DENSITY_KERNELS)

# Each makes a kernel from a function f(x, rng) that draws new values.
DRAWERS = {
    "step": mc.Step,
    "gibbs": lambda f, **options: mc.Gibbs(f, slice(None), **options),
    "proposal": lambda f, **options: mc.MetropolisHastings(
        normal, mc.Proposal(f, symmetric=True), **options
    ),
}
every_drawer = pytest.mark.parametrize("make", DRAWERS.values(), ids=DRAWERS)


def draws(kernel, start=(1.0, 2.0), n=25):
    return mc.sample(kernel, start, n, seed=0).draws


@every_kernel
def test_nan_at_a_proposal_is_rejected_with_one_warning(make):
    kernel = make(lambda x: 0.1 * np.log(x) - x, lambda x: 0.1 / x - 1)
    with pytest.warns(
        RuntimeWarning, match=r"NaN at [\d,]+ proposed points, such as x = -"
    ) as seen:
        assert draws(kernel, 0.5).min() > 0
    assert len(seen) == 1 and seen[0].filename == __file__


@every_kernel
def test_plus_infinity_is_an_error(make):
    with pytest.raises(ValueError, match=r"\+inf at x = "):
        draws(make(lambda x: np.inf if x > 0.8 else -0.5 * x * x, normal_gradient), 0)


@every_kernel
@pytest.mark.parametrize(("bad", "cause"), [(0, "outside the support"), (-1, "undefined")])
def test_a_bad_start_is_an_error_that_names_the_chain(make, bad, cause):
    with pytest.raises(ValueError, match=f"start of chain 1.*{cause}"):
        draws(make(lambda x: np.log(x) - x, lambda x: 1 / x - 1), [[1], [bad], [2]])


@every_kernel
def test_all_the_ways_to_write_one_problem_give_one_chain(make):
    expected = draws(make(normal, normal_gradient))
    for start in ([1, 2], np.array([1, 2]), pd.Series([1, 2], ["a", "b"]), [[1, 2]] * 4):
        assert np.array_equal(draws(make(normal, normal_gradient), start), expected)
    for kernel in (
        make(lambda x: np.array([normal(x)]), lambda x: list(-x)),
        make(lambda x: normal(x) + 10_000, normal_gradient),
        make(lambda x: normal(x) - 10_000, normal_gradient),
        make(normal, normal_gradient, vectorized=True),
    ):
        np.testing.assert_allclose(draws(kernel), expected)


@every_kernel
@pytest.mark.parametrize("vectorized", [False, True])
def test_a_function_that_writes_to_its_argument_harms_nothing(make, vectorized):
    def scribbling(function):
        def scribbler(x):
            answer = function(x)
            x[...] = 99
            return answer

        return scribbler

    start = np.array([1.0, 2.0])
    kernel = make(scribbling(normal), scribbling(normal_gradient), vectorized=vectorized)
    assert np.array_equal(draws(kernel, start), draws(make(normal, normal_gradient)))
    assert start.tolist() == [1, 2]


@every_kernel
def test_chains_differ_and_a_second_run_repeats_the_first(make):
    kernel = make(normal, normal_gradient)
    first = draws(kernel)
    mc.sample(kernel, [5, 5, 5], 10, chains=7)
    assert np.array_equal(draws(kernel), first) and len(np.unique(first[:, -1, 0])) == 4


@every_kernel
@pytest.mark.parametrize(
    ("log_density", "error", "message"),
    [
        (lambda x: -x * x, ValueError, "must return one number.*sum them"),
        (lambda x: None, TypeError, "return statement"),
        (lambda x: "1.0", TypeError, "must return one number"),
        (-0.5, TypeError, "without calling it"),
    ],
)
def test_a_log_density_that_gives_no_single_number_is_an_error(make, log_density, error, message):
    with pytest.raises(error, match=message):
        draws(make(log_density, normal_gradient))


@every_kernel
@pytest.mark.parametrize(
    "log_density",
    [
        lambda x: -0.5 * x @ x,
        lambda x: -np.sum(x**2),
        lambda x: -(x[0] ** 2) - x[1] ** 2,
        lambda x: -(x[:, 0] ** 2) - np.sum(x[:, 1] ** 2),
        lambda x: -(x[:, 0] ** 2) - x[0, 1] ** 2,
    ],
)
def test_a_false_promise_of_vectorisation_is_an_error(make, log_density):
    with pytest.raises(ValueError, match="leave vectorized out"):
        draws(make(log_density, normal_gradient, vectorized=True))


def test_an_error_in_a_function_says_where_it_was_called():
    with pytest.raises(KeyError, match=r"The log density raised this at x = -"):
        draws(walk(lambda x: {True: -x}[x > 0], 10), 1)


@every_drawer
def test_a_draw_may_work_in_place_or_reuse_one_array(make):
    buffer = np.empty(2)

    def in_place(x, rng):
        x += rng.normal(size=2)
        return x

    expected = draws(make(lambda x, rng: x + rng.normal(size=2)))
    assert np.array_equal(draws(make(in_place)), expected)
    reusing = make(lambda x, rng: np.add(x, rng.normal(size=2), out=buffer))
    assert np.array_equal(draws(reusing), expected)


@every_drawer
@pytest.mark.parametrize(
    ("draw", "vectorized", "error", "message"),
    [
        (lambda x, rng: x * np.nan, False, ValueError, r"returned \[nan, nan\]"),
        (lambda x, rng: 1.0, False, ValueError, "must return 2 numbers"),
        (lambda x, rng: None, False, TypeError, "return statement"),
        (lambda x: x, False, TypeError, r"cannot be called as \w+\(x, rng\)"),
        (lambda x, rng: x + rng.normal(size=2), True, ValueError, "the same random draw"),
        (lambda x, rng: x.T, True, ValueError, "promises shape"),
    ],
)
def test_a_bad_draw_is_an_error(make, draw, vectorized, error, message):
    with pytest.raises(error, match=message):
        draws(make(draw, vectorized=vectorized))
