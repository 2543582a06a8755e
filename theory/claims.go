// Package theory holds the results of Bandeira, Scheinberg and Vicente, and some that
// follow from them, against runs of the real algorithm.
//
// [Claims] lists them and [Verify] checks them. A statement about every step or path has a
// [Monitor], which works out its inequality from the record of an iteration and never asks
// the code that it checks. A statement about a law or a limit is replaced by a consequence
// with a finite horizon, whose test has a known false-alarm rate. Simulation proves no
// limit, so such a claim is at best [Consistent].
//
// Each claim has a file of its own: the paper's results are in package paper, what follows
// from the walk is in package laws, and Conjecture 5.1 is in package conjecture. Package
// noisy is about estimates of f, and package engine holds this module's own shortcuts to account.
// Package claim is the harness that checks them all, and package own turns them on a setup of your own.
//
// To check a claim of your own about steps or paths, write a Monitor and pass it to [Env.Monitor].
package theory

import (
	"context"

	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/engine"
	"github.com/trustwalk/trustwalk/theory/laws"
	"github.com/trustwalk/trustwalk/theory/noisy"
	"github.com/trustwalk/trustwalk/theory/paper"
)

// Groups returns the built-in claims by subject, in the order in which reports show them.
func Groups() []claim.Group {
	return []claim.Group{
		paper.FirstOrder(),
		paper.SecondOrder(),
		laws.Failures(),
		laws.Walk(),
		conjecture.Claims(),
		noisy.Claims(),
		engine.Claims(),
	}
}

// Claims returns the built-in claims, group after group.
func Claims() []Claim {
	var all []Claim
	for _, group := range Groups() {
		all = append(all, group.Claims...)
	}
	return all
}

// Verify checks the claims, which may be built in or your own. The reports depend on the
// options' Seed, Effort, Alpha and Tamper alone.
func Verify(ctx context.Context, claims []Claim, o Options) ([]Report, error) {
	return claim.Verify(ctx, claims, len(Claims()), o)
}
