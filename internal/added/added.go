// Package added holds the parts that a user's program adds to the built-in ones. Package trustwalk fills the
// lists before the command line starts, and package experiment reads them.
package added

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Part is a value with the name by which a flag chooses it.
type Part[T any] struct {
	Name, Description string
	Value             T
}

// Family is a problem in each dimension that it allows.
type Family struct {
	// Build returns the problem in n variables. For an n that it does not allow, it returns nil or a problem of
	// another dimension.
	Build func(n int) problem.Smooth
	// Start is the start point in the usual dimension. In others its coordinates are repeated.
	Start []float64
}

// The parts, in the order in which they were added.
var (
	Problems    []Part[Family]
	Models      []Part[model.Source]
	Adversaries []Part[model.Adversary]
	Coins       []Part[model.Coin]
	Rules       []Part[func(algo.Method) algo.Rule]
)
