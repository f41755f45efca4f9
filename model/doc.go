// Package model fits, checks and simulates Hawkes processes and Kyungsub Lee's
// generalisation of them with flexible residuals.
//
// # The model
//
// Every event adds alpha to an excitation, which then decays at the rate beta.
// With E the excitation just after an event, and t the time since,
//
//	psi(t) = mu + E*exp(-beta*t)
//	phi(t) = the integral of psi from 0 to t
//
// The gap tau to the next event solves phi(tau) = epsilon, where the residuals
// epsilon are independent draws from a [Law] with mean 1. Under the exponential
// law this is the Hawkes process, and psi is its intensity. Under a law with
// density f and survival function S, the intensity is psi*f(phi)/S(phi), and a
// gap adds log(psi) + log(f(phi)) to the log-likelihood.
//
// With several types ([Multi]) each type has its own psi and draws a residual
// after every event. The first to reach its residual fires, and the others add
// log(S(phi)).
//
// # Use
//
// [NewEvents] turns timestamps into [Events], and [Estimate] finds the global
// maximum of the likelihood without starting values. Its [Fit] is also a
// [Model], which gives residuals, simulations and forecasts. [EstimateHX] fits an
// [HX], whose base rate moves and whose clock rounds, as real markets need.
// Rates are per second. The same events give the same bits on any number of cores.
package model
