from dataclasses import replace

import numpy as np
import pytest

from hydro.potential_flow.coefficients import Coefficients
from hydro.potential_flow.radiation import fit_kernel
from hydro.potential_flow.radiation_memory import empty_memory, memory_wrench, remember

FREQUENCIES = np.arange(0.15, 2.6, 0.085)
COUPLING = np.eye(6) + 0.4 * (np.eye(6, k=2) + np.eye(6, k=-2))


def causal_system(omega):
    """A and B of a passive filter, a band-pass squared in magnitude, with B falling as ω⁻⁴ and rising as ω⁴."""
    s = -1j * omega[:, None, None]
    # On the imaginary axis the real part of this is ω⁴/|s² + s + 1|⁴.
    transfer = (0.5 * s**3 + s**2 + 0.5 * s) / (s**2 + s + 1) ** 2
    return (2 - transfer.imag / omega[:, None, None]) * COUPLING, transfer.real * COUPLING


@pytest.fixture(scope="module")
def coefficients():
    added, damping = causal_system(FREQUENCIES)
    return Coefficients(
        frequencies=FREQUENCIES,
        added_mass=added,
        damping=damping,
        infinite_added_mass=2 * COUPLING,
        directions=None,
        diffraction=None,
        drift=None,
        gauges=None,
        near_field=None,
        radiated=None,
        diffracted=None,
        wavenumbers=None,
        time_scale=1.0,
    )


def test_kernel_gives_back_added_mass_and_damping(coefficients):
    between = np.linspace(0.3, 2.4, 50)
    added_mass, damping = fit_kernel(coefficients, 0.1).added_mass_and_damping(between)
    exact_added_mass, exact_damping = causal_system(between)
    assert added_mass == pytest.approx(exact_added_mass, abs=0.015)
    assert damping == pytest.approx(exact_damping, abs=0.015)


def test_kernel_is_passive_even_when_the_data_are_not(coefficients):
    faulty = replace(coefficients, damping=coefficients.damping - 0.3 * np.eye(6))
    kernel = fit_kernel(faulty, 0.1)
    _, damping = kernel.added_mass_and_damping(np.linspace(0.001, np.pi / 0.1, 3000))
    assert np.linalg.eigvalsh(damping).min() > -1e-9
    assert kernel.misfit(faulty) > 0.25


def convolved(kernel, velocity, steps):
    memory = empty_memory(kernel)
    for step in range(steps + 1):
        remember(memory, step, (0.0, velocity(step * kernel.time_step), 0.0), (0.0, 0.0, 0.0))
    return np.concatenate(memory_wrench(memory, steps))


def test_steady_drift_feels_no_force(coefficients):
    assert convolved(fit_kernel(coefficients, 0.1), lambda _: 1.0, 1234) == pytest.approx(0, abs=1e-9)


def test_convolution_damps_a_sinusoid(coefficients):
    omega = 2 * np.pi / 8  # after 120 s the velocity is at its peak and the acceleration is zero
    force = convolved(fit_kernel(coefficients, 0.1), lambda time: np.cos(omega * time), 1200)
    assert force == pytest.approx(-causal_system(np.array([omega]))[1][0, :, 1], abs=0.015)
