package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/theory"
)

const stepsOnly = "Only the part of each claim that is about steps and paths was checked. "

func verdictTable(outcomes []claimOutcome) report.Table {
	t := report.Table{Header: []string{"claim", "predicted", "measured", "cases", "verdict"}}
	for _, o := range outcomes {
		t.Add(o.ID, o.Predicted, o.Measured, brief(o.Checked), string(o.Verdict))
	}
	return t
}

func verdictSummary(outcomes []claimOutcome) string {
	counts := map[theory.Verdict]int{}
	var runs, iterations int64
	for _, o := range outcomes {
		counts[o.Verdict]++
		runs, iterations = runs+o.Runs, iterations+o.Iterations
	}
	var parts []string
	for _, v := range []theory.Verdict{theory.Holds, theory.Consistent, theory.FailsAsPredicted, theory.Inconclusive, theory.Violated} {
		parts = append(parts, fmt.Sprint(v, " ", counts[v]))
	}
	return fmt.Sprintf("From %s runs and %s iterations: %s.", brief(runs), brief(iterations), strings.Join(parts, ", "))
}

// trouble explains a verdict that is not a pass.
func (o claimOutcome) trouble() string {
	if v := o.Violation; v != nil {
		return fmt.Sprintf("at seed %d, run %d, iteration %d: %s.", v.Seed, v.Run, v.Iteration, o.Reason)
	}
	return o.Reason + "."
}

func (c *call) verdictText(outcomes []claimOutcome, constants string) string {
	text := verdictTable(outcomes).Text(c.width()) + "\n"
	for _, o := range outcomes {
		if o.Reason != "" {
			text += c.paragraph(fmt.Sprintf("%s is %s: %s", o.ID, o.Verdict, o.trouble()))
			if o.Replay != "" {
				text += "  " + o.Replay + "\n"
			}
			text += "\n"
		}
	}
	if constants != "" {
		text += c.paragraph(stepsOnly + constants)
	}
	return text + c.paragraph(verdictSummary(outcomes))
}

func verifyPage(d verifyDocument) report.Page {
	lead := report.Section{Tables: []report.Table{verdictTable(d.Claims)}, Paragraphs: []report.Paragraph{
		{Text: "This report holds the results of Bandeira, Scheinberg and Vicente, “Convergence of trust-region methods based on probabilistic " +
			"models” (arXiv:1304.2808), and some of their consequences, against runs of the algorithms themselves. Lemmas and theorems carry the paper's numbers."},
		{Text: fmt.Sprintf("%s The seed is %d and the preset %s. The chance that any true claim is reported as violated is at most %g. Made by trustwalk %s.",
			verdictSummary(d.Claims), d.Seed, d.Preset, d.Alpha, d.Version)},
	}}
	if d.Sabotage != "" {
		lead.Paragraphs = append(lead.Paragraphs, report.Paragraph{Label: "Sabotage", Text: "The method was broken on purpose (" + d.Sabotage + "), so violations are expected."})
	}
	if d.Constants != "" {
		lead.Paragraphs = append(lead.Paragraphs, report.Paragraph{Label: "One experiment", Text: stepsOnly + d.Constants})
	}
	return report.Page{Title: "Trust regions with probabilistic models: theory against simulation",
		Sections: slices.Concat([]report.Section{lead, notation()}, claimSections(d.Claims))}
}

func claimSections(outcomes []claimOutcome) []report.Section {
	var sections []report.Section
	for _, o := range outcomes {
		rows := report.Table{Title: fmt.Sprintf("Scenarios (%d), as flags of trustwalk run", len(o.Rows)), Folded: len(o.Rows) > 6,
			Header: []string{"scenario", "predicted", "measured", "cases", "verdict"}}
		for _, r := range o.Rows {
			rows.Add(r.Scenario, r.Predicted, r.Measured, brief(r.Checked), string(r.Verdict))
		}
		s := report.Section{
			ID: o.ID, Title: o.Title, Verdict: string(o.Verdict), Tables: []report.Table{rows}, Figures: o.Figures,
			Paragraphs: []report.Paragraph{
				{Label: "Statement", Text: o.Statement}, {Label: "How it was tested", Text: o.Method},
				{Label: "Result", Text: fmt.Sprintf("%s, on %d cases from %d runs.", o.Measured, o.Checked, o.Runs)},
			},
			Commands: []report.Paragraph{{Label: "To repeat it", Text: o.Command}},
		}
		if o.Reason != "" {
			s.Paragraphs = append(s.Paragraphs, report.Paragraph{Label: "Why", Text: fmt.Sprintf("It is %s: %s", o.Verdict, o.trouble())})
		}
		if o.Violation != nil {
			s.Commands = append(s.Commands, report.Paragraph{Label: "To replay the violation", Text: o.Replay})
		}
		sections = append(sections, s)
	}
	return sections
}

func notation() report.Section {
	return report.Section{ID: "notation", Title: "Setting and notation", Paragraphs: []report.Paragraph{
		{Label: "The method", Text: "It minimizes a smooth f that is bounded below by f_*. At iteration k it has an iterate xₖ, a radius δₖ ≤ δ_max and a random " +
			"model m(x + s) = f(x) + gᵀs + ½sᵀHs. It takes a step ‖s‖ ≤ δ that lowers the model, and forms ρ = (f(x) − f(x+s))/(m(x) − m(x+s)). If " +
			"ρ < η₁ it stays and divides δ by γ > 1. Otherwise it moves, and multiplies δ by γ unless the model's gradient is small, ‖g‖ < η₂δ, when it " +
			"divides δ by γ all the same. That is Algorithm 3.1. Algorithm 4.1 may also keep δ."},
		{Label: "Good and bad models", Text: "A model is fully linear if on the whole ball its gradient is right to κ_eg·δ and its value to κ_ef·δ². It is fully " +
			"quadratic if its Hessian, gradient and value are right to κ_eh·δ, κ_eg·δ² and κ_ef·δ³. Here a coin decides: with conditional probability at " +
			"least p it shows heads and the model is good in this sense, and otherwise an adversary makes it. A bad model can be accurate by accident; " +
			"only heads are counted. The walk Wₖ is heads less tails up to k, and q = 1 − p."},
		{Label: "Second order", Text: "τ = max{‖∇f‖/max{1, ‖∇²f‖}, −λ_min(∇²f)} vanishes exactly at second-order stationary points, and τᵐ is the same for the " +
			"model. Algorithm 5.1 also steps along negative curvature, and has τᵐ in place of ‖g‖. “The measure” is ‖∇f‖ or τ, as the algorithm requires."},
		{Label: "Constants", Text: "κ_Lg and κ_Lh are Lipschitz constants of ∇f and ∇²f. κ_bfg, κ_bhf and κ_bhm bound ‖∇f‖, ‖∇²f‖ and ‖H‖. κ_fcd and κ_fod are " +
			"the fractions of the Cauchy and the optimal decrease that a step achieves, and are 1 here. Below the radius b, which is proportional " +
			"to a given ε, a good model is sure to enlarge δ wherever the measure is at least ε. Unless a scenario says otherwise it has γ = 2, η₁ = 0.1, " +
			"η₂ = 1, δ₀ = 1, δ_max = 16, p = 0.75, an independent coin, f = ½‖x‖² from (10, 10), linear models, Cauchy steps, and bad models with −g for g."},
		{Label: "Verdicts", Text: "“Holds” is said of a statement about every step or path that had no violation where its hypothesis was true; its “max ratio” " +
			"is the closest that an inequality a ≤ b came to failing, as a/b. “Consistent” is said of a law or a limit, when a consequence with a finite " +
			"horizon passed a test that had the power to reject it; simulation proves no limit. “Fails as predicted” means that a hypothesis was broken " +
			"on purpose. “Inconclusive” means too few cases, an unknown constant or too small a sample. An e-process is a bet against a claim that is " +
			"at best fair if the claim is true; it gives tests, and intervals called confidence sequences, that stay valid under dependence."},
	}}
}
