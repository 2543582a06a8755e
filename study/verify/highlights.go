package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
)

// highlight is one of the things that readers come for: a sentence of theory, the claims that test it, and a figure of theirs.
type highlight struct {
	title, sentence, figure string
	claims                  []string
}

func allHighlights() []highlight {
	return []highlight{
		{
			title:    "The radius tends to 0",
			sentence: "Whatever the models are, $δₖ → 0$, because each growth of the radius is paid for by a fall in $f$.",
			figure:   "radius-fan",
			claims:   []string{"lemma-3.1"},
		},
		{
			title: "A small radius is a random walk",
			sentence: "Once $δ$ is small beside $‖∇f‖$, a good model raises $log δ$ by one level and a bad one lowers it by at " +
				"most one, so it does at least as well as the walk $W$ of the coin.",
			figure: "walk-and-radius",
			claims: []string{"coupling"},
		},
		{
			title: "From p = ½ on, the method converges",
			sentence: "For $p ≥ ½$ the walk always comes back up, so $δ$ can tend to 0 only if the gradient gets small: " +
				"$liminf ‖∇f‖ = 0$, and in fact $lim ‖∇f‖ = 0$, almost surely.",
			figure: "liminf-and-lim",
			claims: []string{"theorem-4.2", "theorem-4.3"},
		},
		{
			title: "Below ½ it can fail",
			sentence: "For $p < ½$ the walk drifts down, the steps add up to a finite distance, and some runs stop for good " +
				"short of a stationary point.",
			figure: "share-converged",
			claims: []string{"failure-below-half"},
		},
		{
			title: "The paper's open question",
			sentence: "Conjecture 5.1 says that Algorithm 5.1 has $lim τ = 0$, and not only a liminf. This project's proof of " +
				"it from the paper's Lemmas 5.2 and 5.3 is checked by Coq, but no person has refereed it; the conjecture " +
				"command has the details.",
			figure: "conjecture-5.1",
			claims: []string{"conjecture-5.1"},
		},
	}
}

// highlights returns a section for each highlight whose claims were all checked.
func (r *Result) highlights() []study.Section {
	var sections []study.Section
	for _, h := range allHighlights() {
		section := study.Section{Title: h.title}
		var verdict theory.Verdict
		var results []string
		for _, o := range r.Claims {
			if !slices.Contains(h.claims, o.ID) {
				continue
			}
			verdict = verdict.And(o.Verdict)
			results = append(results, fmt.Sprintf("on %s is “%s”, from %d cases", o.ID, o.Verdict, o.Checked))
			for _, f := range o.Figures {
				if f.Name == h.figure {
					section.Figures = append(section.Figures, f)
				}
			}
		}
		if len(results) == len(h.claims) {
			text := h.sentence + " The verdict " + strings.Join(results, ", and that ") + "."
			section.Verdict = string(verdict)
			section.Paragraphs = []study.Paragraph{{Text: text, Math: true}}
			sections = append(sections, section)
		}
	}
	return sections
}
