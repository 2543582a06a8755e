package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/conjecture"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func (s *study) evidenceTable() report.Table {
	t := report.Table{Header: []string{"problem", "bad", "p", "crossed %", "most", "last", "late %", "Σδ", "Σδ²"}}
	for _, e := range s.Evidence {
		name := e.Problem
		if e.Errors > 0 {
			name += "*"
		}
		t.Add(name, e.Bad, fmt.Sprint(e.P), percent(e.Crossed), fmt.Sprint(e.Busiest.Crossings), fmt.Sprint(e.Latest.Last),
			fmt.Sprintf("%.0f", 100*e.Late.Share), digits(e.Sum, 3), digits(e.Squares, 3))
	}
	return t
}

func (s *study) evidenceLegend() string {
	first := s.Evidence[0]
	text := fmt.Sprintf("Each row is %d runs of %d iterations. A crossing takes τ from ε = %g or less to more than 2ε. The columns give the share of runs with "+
		"one (with its 95 %% interval), the most in a run, the iteration of the last in any run, the share with τ > 2ε in the second half of the "+
		"horizon, and the mean sums over the iterations with τ > ε.", first.Runs, first.spec.Iterations, s.Epsilon)
	if slices.ContainsFunc(s.Evidence, func(e evidence) bool { return e.Problem == "xy2" }) {
		text += " xy2 is the paper's example; it is unbounded below, so it breaks Assumption 5.1 and the conjecture does not speak of it."
	}
	if i := slices.IndexFunc(s.Evidence, func(e evidence) bool { return e.Errors > 0 }); i >= 0 {
		text += " In rows with * some runs ended in an error, such as: " + s.Evidence[i].FirstError + "."
	}
	return text
}

func (s *study) huntTable() report.Table {
	t := report.Table{Header: []string{"problem", "goal", "at start", "in search", "fresh", "worst path"}}
	for _, h := range s.Hunts {
		score := func(c crossings) string {
			return digits(h.Goal.Score(conjecture.Evidence{Crossings: c.Mean, Lateness: c.Lateness}), 3)
		}
		t.Add(h.Problem, string(h.Goal), score(h.Start), digits(h.Found, 3), score(h.Best), fmt.Sprintf("%d, the last at %d", h.worst.Crossings, h.worst.Last))
	}
	return t
}

const huntLegend = "CMA-ES varied the start, δ₀, γ, η₁, η₂ and the adversary's tilt. The score is the mean of log₂(1 + the iteration of the last crossing), or " +
	"the mean number of crossings. The best candidate was judged on runs that the search had not seen. A late crossing is not a counterexample: " +
	"that would need crossings without end, and at p = ½ any event can be put off for long by an excursion of the walk."

func (s *study) text() string {
	c := s.c
	text := "EVIDENCE\n" + s.evidenceTable().Text(c.width()) + c.paragraph(s.evidenceLegend()) +
		"\nHUNT FOR A COUNTEREXAMPLE\n" + s.huntTable().Text(c.width()) + c.paragraph(huntLegend)
	for _, h := range s.Hunts {
		if h.Replay != "" {
			text += "  " + h.Replay + "\n"
		}
	}
	return text + "\nTHE ARGUMENT, STEP BY STEP\n" + c.verdictText(s.Claims, "")
}

// studyFigures holds those of the evidence, and those of each hunt's worst path.
type studyFigures struct {
	evidence []figure.Figure
	paths    [][]figure.Figure
}

func (s *study) figures() (all studyFigures, err error) {
	k := figure.Axis{Label: "iteration K", Scale: figure.Log}
	of := " For " + s.Evidence[0].Problem + " against " + s.Evidence[0].Bad + "."
	tail := figure.Figure{Name: "tail-supremum", Title: "The greatest τ from iteration K on", X: k, Y: figure.Axis{Label: "sup of τ over k ≥ K", Scale: figure.Exponent, Min: -3, Max: 0.5},
		Caption: "The 95 % quantile over the runs. The conjecture says that for p ≥ ½ every quantile tends to 0." + of}
	above := figure.Figure{Name: "still-above", Title: "Runs in which τ will again exceed 2ε", X: k, Y: figure.Axis{Label: "share with τ > 2ε at some k ≥ K", Max: 1.02},
		Caption: "With exact 95 % intervals. Below ½ the share levels off, because runs stall." + of}
	sums := figure.Figure{Name: "sums", Title: "Σδ and Σδ² over the iterations with τ > ε", X: k, Y: figure.Axis{Label: "mean sum up to K", Scale: figure.Log},
		Caption: "The paper's argument needs Σδ to be finite, and negative curvature pays only for Σδ². Lines are Σδ and dots Σδ²." + of}
	for i, e := range s.Evidence {
		if e.Problem != s.Evidence[0].Problem || e.Bad != s.Evidence[0].Bad {
			break
		}
		batch, err := s.batch(e.spec)
		if err != nil {
			return all, err
		}
		summary, err := montecarlo.Summarize(s.c.ctx, batch, montecarlo.Options{Bands: true})
		if err != nil {
			return all, err
		}
		label := fmt.Sprint("p = ", e.P)
		band := figure.Band(label, i+1, summary.Bands, montecarlo.Limsup, 0.9)
		band.Y, band.Low, band.High = band.High, nil, nil
		tail.Series = append(tail.Series, band)
		left := figure.Series{Label: label, Kind: figure.Line, Color: i + 1}
		first, second := figure.Series{Label: "Σδ, " + label, Kind: figure.Line, Color: i + 1}, figure.Series{Label: "Σδ²", Kind: figure.Points, Color: i + 1}
		for j, k := range e.all.K {
			share := exactShare(e.all.Above[j], e.Runs)
			left.AddRange(float64(k), float64(share.Share), float64(share.Low), float64(share.High))
			if e.all.Sum[j] > 0 {
				first.Add(float64(k), e.all.Sum[j])
				second.Add(float64(k), e.all.Squares[j])
			}
		}
		above.Series, sums.Series = append(above.Series, left), append(sums.Series, first, second)
	}
	tail.Series = append(tail.Series, figure.Level("2ε", math.Log10(2*s.Epsilon), 1, float64(s.Evidence[0].spec.Iterations)))
	all.evidence = []figure.Figure{tail, above, sums}
	for i, h := range s.Hunts {
		path, err := s.worstPath(i+1, h)
		if err != nil {
			return all, err
		}
		all.paths = append(all.paths, path)
	}
	return all, nil
}

func (s *study) worstPath(number int, h huntResult) ([]figure.Figure, error) {
	if h.Replay == "" {
		return nil, nil
	}
	setup, err := h.spec.Setup()
	if err != nil {
		return nil, err
	}
	setup.Stop.Iterations = min(setup.Stop.Iterations, h.worst.Last*3/2+20)
	runner, err := algo.NewRunner(setup)
	if err != nil {
		return nil, err
	}
	sample := trace.Sample{SecondOrder: true}
	result, err := runner.Run(s.c.ctx, s.Seed, h.worst.Run, sample.Observe)
	sample.Finish(result)
	figures := append([]figure.Figure{sample.Progress(setup)}, sample.Path(setup)...)
	progress, end := &figures[0], float64(result.Iterations)
	progress.Y.Min, progress.Y.Max, progress.Caption = math.Log10(s.Epsilon)-5, 1, "The dashed lines are ε and 2ε."
	progress.Series = append(slices.Delete(progress.Series, 1, 2), figure.Level("ε and 2ε", math.Log10(s.Epsilon), 0, end), figure.Level("ε and 2ε", math.Log10(2*s.Epsilon), 0, end))
	for i := range figures {
		figures[i].Name = fmt.Sprintf("worst-%d-%s", number, figures[i].Name)
	}
	return figures, err
}

func (s *study) page(figures studyFigures) report.Page {
	sections := []report.Section{
		{Paragraphs: []report.Paragraph{
			{Label: "Conjecture 5.1", Text: "If the models are fully quadratic with conditional probability at least ½, then Algorithm 5.1 has lim τ(Xₖ) = 0 almost " +
				"surely. Bandeira, Scheinberg and Vicente (arXiv:1304.2808) prove the liminf and leave this open."},
			{Text: "Their proof of the first-order limit needs a finite Σδ over the iterations with a large measure. A step along negative curvature lowers f " +
				"only by the order of δ², which does not stop the iterates from creeping along a valley of first-order points into negative curvature. " +
				"This report measures that creeping, tries to make it worse, and tests an argument that it must end. No simulation proves the conjecture."},
		}, Tables: []report.Table{verdictTable(s.Claims)}},
		notation(),
		{Title: "1. Evidence", Paragraphs: []report.Paragraph{{Text: s.evidenceLegend()}}, Tables: []report.Table{s.evidenceTable()}, Figures: figures.evidence},
		{Title: "2. A hunt for a counterexample", Paragraphs: []report.Paragraph{{Text: huntLegend}}, Tables: []report.Table{s.huntTable()}},
	}
	for i, h := range s.Hunts {
		if h.Replay != "" {
			sections = append(sections, report.Section{
				Title: fmt.Sprintf("The worst path of the hunt for the %s crossings on %s", h.Goal, h.Problem), Figures: figures.paths[i],
				Commands: []report.Paragraph{{Label: "To replay it", Text: h.Replay}},
			})
		}
	}
	sections = append(sections, report.Section{Title: "3. An argument, step by step", Paragraphs: []report.Paragraph{
		{Text: "This argument is the project's own and has had no peer review; docs/conjecture.md has it in full. It uses the radius itself as a submartingale. " +
			"From a point with τ > 2ε and a small radius, the radius drifts upwards (step 1), so the path until it is back at a fixed level β is short " +
			"(step 2). It does get back (step 3), and on so short a path τ falls to ε with probability at most ½ (step 4). Every visit to τ > 2ε is thus " +
			"followed by δ ≥ β with probability at least ½. Since δ → 0, there are only finitely many visits (step 5)."},
	}})
	return report.Page{Title: "Conjecture 5.1", Sections: append(sections, claimSections(s.Claims)...)}
}
