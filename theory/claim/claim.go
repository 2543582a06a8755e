// Package claim is the harness that holds a statement against runs of the real algorithm.
// It knows no theorem. A [Claim] has a statement and a check; the check makes its runs
// through an [Env] and returns a [Finding]; [Verify] does that for many claims at once.
package claim

import (
	"strings"

	"github.com/trustwalk/trustwalk/algo"
)

// Claim is a statement with the means to check it.
type Claim struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Statement gives the hypotheses and the conclusion.
	Statement string `json:"statement"`
	// Assumes lists what the statement asks of a setup. On one that lacks any of it, the claim cannot pass.
	Assumes []Assumption `json:"assumes,omitempty"`
	// RestsOn lists, by their IDs, the claims that its proof uses.
	RestsOn []string `json:"rests_on,omitempty"`
	// Method says what is measured, and what a pass does and does not show.
	Method string `json:"method"`
	// Predicted is the statement in a few characters, for a table.
	Predicted string `json:"predicted"`

	// Monitor is set if the claim says something of every step or path. It returns the
	// monitor for one run.
	Monitor func(Constants) Monitor `json:"-"`
	// OnSetup, if not nil, checks the claim on a scenario of the user's. Without it the monitor does.
	OnSetup func(*Env, Scenario) Finding `json:"-"`
	// Algorithms lists those on which Monitor and OnSetup make sense.
	Algorithms []algo.Algorithm `json:"-"`
	// AllowsNoise is set if the statement does not need exact values of f.
	AllowsNoise bool `json:"-"`
	// Fits, if not nil, reports whether the statement is about a setup with these constants. A user's setup is
	// checked against a claim that does not fit only on request.
	Fits func(*Constants) bool `json:"-"`
	// Check makes the runs and judges them.
	Check func(*Env) Finding `json:"-"`

	// Group is the name of the claim's group. [NewGroup] sets it.
	Group string `json:"group,omitempty"`
	// Marked has the prose with its formulas marked, for a report to typeset. [NewGroup] sets it.
	Marked Prose `json:"-"`
}

// Assumption names something that a statement may ask of a setup.
type Assumption string

// The assumptions that package own weighs on a user's setup.
const (
	// BoundedBelow: f ≥ f_*.
	BoundedBelow Assumption = "bounded-below"
	// LipschitzGradient: ∇f is Lipschitz within δ_max of the level set of x₀.
	LipschitzGradient Assumption = "lipschitz-gradient"
	// LipschitzHessian: so is ∇²f. Only Algorithm 5.1 needs it.
	LipschitzHessian Assumption = "lipschitz-hessian"
	// BoundedModels: ‖H‖ ≤ κ_bhm for every model. Only Algorithms 3.1 and 4.1 need it.
	BoundedModels Assumption = "bounded-models"
	// ProbablyAccurate: whatever the past, a model is accurate with a probability that reaches the threshold.
	ProbablyAccurate Assumption = "probably-accurate"
	// ExactValues: steps are judged by the true ρ. Every claim assumes it without listing it, unless it AllowsNoise.
	ExactValues Assumption = "exact-values"
)

// Prose is the text of a claim with each formula between two $ signs. A formula is written in
// Unicode, with _ before a subscript and ^ before a superscript, as in $κ_Lg·t^(−α)$.
type Prose struct {
	Statement, Method string
}

// Group is a list of claims on one subject.
type Group struct {
	// Name identifies the group in flags and JSON, and Title introduces it to a reader.
	Name, Title string
	Claims      []Claim
}

// NewGroup makes a group of claims whose Statement and Method are written as [Prose], over as
// many indented lines as they need. It joins the lines, keeps that text in Marked, and leaves
// plain text in Statement and Method.
func NewGroup(name, title string, claims ...Claim) Group {
	group := Group{Name: name, Title: title}
	for _, c := range claims {
		c.Group = name
		c.Marked = Prose{Statement: joinLines(c.Statement), Method: joinLines(c.Method)}
		c.Statement = strings.ReplaceAll(c.Marked.Statement, "$", "")
		c.Method = strings.ReplaceAll(c.Marked.Method, "$", "")
		group.Claims = append(group.Claims, c)
	}
	return group
}

func joinLines(text string) string { return strings.Join(strings.Fields(text), " ") }
