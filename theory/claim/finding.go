package claim

import "github.com/trustwalk/trustwalk/theory/figure"

// Finding is what the check of a claim found.
type Finding struct {
	Verdict Verdict `json:"verdict"`
	// Measured is the outcome in a few characters, for a table.
	Measured string `json:"measured"`
	// Power says, in a sentence, what error in the statement these runs had the power to find.
	Power string `json:"power"`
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
	// Resolution is set in a row that tests an equality. A predicted value that is off by more than
	// this share of it would have been refuted.
	Resolution float64 `json:"resolution,omitempty"`
	// Verdict is empty if the row decides nothing, as when the hypothesis never held in it.
	Verdict Verdict `json:"verdict,omitempty"`
}

// Add appends a row and weakens the verdict to the row's.
func (f *Finding) Add(r Row) {
	f.Rows = append(f.Rows, r)
	f.Checked += r.Checked
	weakened := f.Verdict.And(r.Verdict)
	if weakened != f.Verdict && (weakened == Violated || weakened == Inconclusive) {
		f.Reason = r.Scenario + ": predicted " + r.Predicted + ", measured " + r.Measured
	}
	f.Verdict = weakened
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
