package conjecture

import (
	"slices"

	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/verify"
	"github.com/trustwalk/trustwalk/theory"
)

// Hypothesis is one that the machine-checked proof makes, with the claim that tests it on real runs.
type Hypothesis struct {
	// File is the one in proof/ that states it, and Names are its fields there.
	File  string `json:"file"`
	Names string `json:"names"`
	Says  string `json:"says"`

	Claim   string         `json:"claim"`
	Verdict theory.Verdict `json:"verdict"`
}

// hypotheses lists those of the limit theorem, and then those from which Coq derives them for Algorithm 5.1.
func hypotheses() []Hypothesis {
	var all []Hypothesis
	file := "Statement.v"
	add := func(names, says, claim string) {
		all = append(all, Hypothesis{File: file, Names: names, Says: says, Claim: claim})
	}
	add("probably_accurate", "Whatever the past, a model is good with probability at least ½.", "definition-5.2")
	add("starts, one_level", "The radius starts at δ₀, and changes by a factor of γ at most.", "conjecture-bounds")
	add("is_measure, lipschitz", "τ is not negative, and a step changes it by at most a fixed multiple of δ.",
		"conjecture-bounds")
	add("radius_vanishes", "δ tends to 0 on every path. The claim checks that f pays for each growth of δ.", "lemma-5.4")
	add("good_grows", "Where τ ≥ ε and δ < b, a good model multiplies δ by γ.", "coupling-5.1")

	file = "Algorithm.v"
	add("first_radius, moves, stays, radius_up, radius_down", "The rules of Algorithm 5.1 are followed.", "algorithm-5.1")
	add("measure_nonnegative", "τ is not negative.", "conjecture-bounds")
	add("bounded_below", "f is bounded below on the iterates.", "assumption-5.1")
	add("within_radius, optimal_decrease", "A step stays within δ, and lowers the model enough.", "assumption-5.2")
	add("value_error", "A good model knows the value of f to a multiple of δ³.", "definition-5.1")
	add("measure_lipschitz", "τ is Lipschitz. This is Lemma 5.2, which is not proved in Coq.", "lemma-5.2")
	add("measure_error", "A good model knows τ to a multiple of δ. This is Lemma 5.3, which is not proved in Coq.",
		"lemma-5.3")
	return all
}

func isHypothesis(id string) bool {
	return slices.ContainsFunc(hypotheses(), func(h Hypothesis) bool { return h.Claim == id })
}

// judged returns the hypotheses with the verdicts of their claims.
func judged(outcomes []verify.Outcome) []Hypothesis {
	verdicts := map[string]theory.Verdict{}
	for _, o := range outcomes {
		verdicts[o.ID] = o.Verdict
	}
	all := hypotheses()
	for i, h := range all {
		all[i].Verdict = verdicts[h.Claim]
	}
	return all
}

func (r *Result) hypothesesTable(file, title string) study.Table {
	t := study.Table{Title: title, Header: []string{"in " + file, "what it says", "claim", "on real runs"}}
	for _, h := range r.Hypotheses {
		if h.File == file {
			t.Add(h.Names, h.Says, h.Claim, string(h.Verdict))
		}
	}
	return t
}

func (r *Result) trustSection() study.Section {
	return study.Section{
		Title: "2. What is checked, and what is taken on trust",
		Paragraphs: []study.Paragraph{
			{Label: "Checked by machine", Text: "The folder proof/ of the source has the theorem in Coq, with no axiom " +
				"but those of its standard library; docs/proof.md describes it. It shows that τ → 0 for p ≥ ½, that τ " +
				"converges for p > 1/(1+γ), that the hypotheses can be met, and that τ → 0 can fail at every p < ½. It " +
				"proves the paper's Lemmas 5.4 and 5.5 and Theorem 5.1 on the way. It uses Ville's inequality where the " +
				"text above uses the convergence of submartingales, so Coq has checked the theorem and not that text. This " +
				"command does not run Coq."},
			{Label: "Taken from the paper", Text: "Lemma 5.2, that τ is Lipschitz, and Lemma 5.3, that a fully quadratic " +
				"model knows τ to a multiple of δ. Both are linear algebra."},
			{Label: "Our reading", Text: "The radius test uses the model's measure τᵐ. The preprint prints the true τ " +
				"there, which the method cannot know, and its proofs use τᵐ; nothing here speaks of the rule as printed. A " +
				"model that predicts no decrease is rejected. A step is a measurable function of the past and the model."},
			{Label: "Not refereed", Text: "No person has refereed any of this. Coq checks a proof, but not that its " +
				"definitions say what the paper says. The tables list what they assume, and the claim that holds each " +
				"assumption against this program's runs. That δₖ and τₖ are known before model k is drawn needs no test, " +
				"since the loop computes them first."},
		},
		Tables: []study.Table{
			r.hypothesesTable("Statement.v", "The hypotheses of the limit theorem"),
			r.hypothesesTable("Algorithm.v", "What Coq needs in order to derive those about paths for Algorithm 5.1"),
		},
	}
}
