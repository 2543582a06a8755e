// Package theory holds the results of Bandeira, Scheinberg and Vicente, and some that
// follow from them, against runs of the real algorithm.
//
// [Claims] lists them and [Verify] checks them. A statement about every step or path has a
// [Monitor], which works out its inequality from the record of an iteration and never asks
// the code that it checks. A statement about a law or a limit is replaced by a consequence
// with a finite horizon, whose test has a known false-alarm rate. Simulation proves no
// limit, so such a claim is at best [Consistent].
//
// To add a claim about steps or paths, write a Monitor and pass it to [Env.Monitor].
package theory

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	// Holds: a statement about every step or path had no violation where its hypothesis was true.
	Holds Verdict = "holds"
	// Consistent: a finite consequence of a law or limit passed a test that had the power to reject it.
	Consistent Verdict = "consistent"
	// FailsAsPredicted: a hypothesis was broken on purpose, and the conclusion failed as predicted.
	FailsAsPredicted Verdict = "fails-as-predicted"
	// Inconclusive: too few cases met the hypothesis, a constant is unknown, or the sample was too small.
	Inconclusive Verdict = "inconclusive"
	// Violated: the statement, or the method under test, is wrong.
	Violated Verdict = "violated"
)

// and returns the verdict on two checks together, which is the weaker one.
func (v Verdict) and(w Verdict) Verdict {
	rank := map[Verdict]int{Holds: 1, Consistent: 2, FailsAsPredicted: 3, Inconclusive: 4, Violated: 5}
	if rank[w] > rank[v] {
		return w
	}
	return v
}

// Claim is a statement with the means to check it.
type Claim struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Statement gives the hypotheses and the conclusion.
	Statement string `json:"statement"`
	// Method says what is measured, and what a pass does and does not show.
	Method string `json:"method"`
	// Predicted is the statement in a few characters, for a table.
	Predicted string `json:"predicted"`

	// Monitor is set if the claim says something of every step or path. It returns the
	// monitor for one run.
	Monitor func(Constants) Monitor `json:"-"`
	// Algorithms lists those on which the monitor makes sense.
	Algorithms []algo.Algorithm `json:"-"`
	// Check makes the runs and judges them.
	Check func(*Env) Finding `json:"-"`
}

// Finding is what the check of a claim found.
type Finding struct {
	Verdict Verdict `json:"verdict"`
	// Measured is the outcome in a few characters, for a table.
	Measured string `json:"measured"`
	// Checked counts the cases in which the hypothesis was true.
	Checked int64 `json:"checked"`
	// Runs and Iterations count the work done.
	Runs       int64 `json:"runs"`
	Iterations int64 `json:"iterations"`
	// Reason explains a verdict of Inconclusive or Violated.
	Reason string `json:"reason,omitempty"`
	// Violation is the first step that broke a statement about steps or paths.
	Violation *Violation      `json:"violation,omitempty"`
	Rows      []Row           `json:"rows"`
	Figures   []figure.Figure `json:"-"`
}

// Row is one part of a finding, usually one scenario.
type Row struct {
	Scenario  string `json:"scenario"`
	Predicted string `json:"predicted"`
	Measured  string `json:"measured"`
	Checked   int64  `json:"checked"`
	// Verdict is empty if the row decides nothing, as when the hypothesis never held in it.
	Verdict Verdict `json:"verdict,omitempty"`
}

// Add appends a row and weakens the verdict to the row's.
func (f *Finding) Add(r Row) {
	f.Rows, f.Checked = append(f.Rows, r), f.Checked+r.Checked
	if f.Verdict.and(r.Verdict) != f.Verdict && (r.Verdict == Violated || r.Verdict == Inconclusive) {
		f.Reason = r.Scenario + ": predicted " + r.Predicted + ", measured " + r.Measured
	}
	f.Verdict = f.Verdict.and(r.Verdict)
}

// Violation locates a step that breaks a claim.
type Violation struct {
	// Flags describes the setup to the run command; nil if the scenario is not made of named parts.
	Flags     []string `json:"flags"`
	Seed      uint64   `json:"seed"`
	Run       int      `json:"run"`
	Iteration int64    `json:"iteration"`
	Detail    string   `json:"detail"`
}
