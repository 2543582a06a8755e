package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const thresholdMeaning = "The critical p is where log δ has no drift at tiny radii, measured at the start point. Above it the radius always comes back; " +
	"below it the radius can fall for good. The search assumes that the drift does not fall as p rises."

func thresholdCommand() command {
	return command{
		use: "threshold [FILE.toml]", short: "Estimate the critical p of a method and its models",
		long:    report.Wrap(thresholdMeaning, 95),
		example: "  trustwalk threshold --gamma 2\n  trustwalk threshold --gamma-inc 4 --gamma-dec 1/2 --precision 0.02",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), except("p", "no-stall", "past-floor", "no-skip"))
			for _, name := range []string{"tol", "iterations", "delta0"} {
				f.cmd.Flags().Lookup(name).Hidden = true
			}
			f.add("precision", kindNumber, "0.01", "the width of the interval wanted")
			f.add("alpha", kindNumber, "0.001", "the chance that the interval misses")
			f.add("budget", kindCount, "1e9", "the most iterations to spend")
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planThreshold,
	}
}

type thresholdDocument struct {
	header
	Exists    bool   `json:"exists"`
	Threshold number `json:"threshold"`
	interval
	Narrow bool          `json:"narrow"`
	Alpha  float64       `json:"alpha"`
	Theory number        `json:"theory"`
	Probes []probeResult `json:"probes"`
}

type probeResult struct {
	P          float64 `json:"p"`
	Runs       int     `json:"runs"`
	Iterations int64   `json:"iterations"`
	Drift      number  `json:"drift"`
	interval
}

func planThreshold(c *call) (func() error, error) {
	spec := c.spec()
	search := montecarlo.Search{
		Seed: c.seed(), Width: c.fraction("precision"), Alpha: c.fraction("alpha"), Budget: c.count("budget", 1, math.MaxInt64), Workers: c.workers(),
	}
	if search.Width < 1e-4 {
		c.check("precision", errors.New("must be at least 0.0001"))
	}
	setup, err := spec.Setup()
	if err != nil || c.err != nil {
		return nil, err
	}
	models, controlled := setup.Models.(model.Controlled)
	if !controlled {
		return nil, fmt.Errorf("the model %s has no p to vary; trustwalk audit measures its p", spec.Model)
	}
	for _, name := range []string{"tol", "iterations", "delta0"} {
		if c.given(name) {
			c.warn("--" + name + " has no effect on the threshold")
		}
	}
	search.Setup = func(p float64) algo.Setup {
		s, m := setup, models
		m.P = p
		s.Models = m
		return s
	}
	return func() error {
		search.Progress = c.progress(-1, "runs")
		found, err := search.Run(c.ctx)
		if err != nil {
			return err
		}
		d, table, text := describeThreshold(found, setup, search.Alpha)
		return publish(c, d, table.Text(c.width())+"\n"+c.paragraph(text), func() report.Page {
			return report.Page{Title: "The critical p", Sections: []report.Section{{
				Paragraphs: []report.Paragraph{{Text: text}, {Text: thresholdMeaning}}, Tables: []report.Table{table},
				Figures: []figure.Figure{driftFigure(found, setup.Method)},
			}}}
		})
	}, c.claimFolder()
}

func describeThreshold(found montecarlo.Threshold, setup algo.Setup, alpha float64) (d thresholdDocument, table report.Table, text string) {
	none := number(math.NaN())
	d = thresholdDocument{header: headerOf("threshold"), Exists: found.Exists, Threshold: none, interval: interval{none, none}, Narrow: found.Narrow, Alpha: alpha, Theory: none}
	table.Header = []string{"p", "iterations", "drift of ln δ", "its interval"}
	for _, p := range found.Probes {
		d.Probes = append(d.Probes, probeResult{p.P, p.Runs, p.Iterations, number(p.Drift), interval{number(p.Interval.Low), number(p.Interval.High)}})
		table.Add(fmt.Sprintf("%.4f", p.P), brief(p.Iterations), fmt.Sprintf("%+.4f", p.Drift), fmt.Sprintf("[%+.4f, %+.4f]", p.Interval.Low, p.Interval.High))
	}
	if !found.Exists {
		return d, table, "There is no threshold: the radius was not seen to grow even at p = 1."
	}
	d.Threshold, d.interval = number(found.Estimate), interval{number(found.Interval.Low), number(found.Interval.High)}
	text = fmt.Sprintf("The critical p is %.4f, in [%.4f, %.4f] with confidence %g.", d.Threshold, math.Floor(1e4*found.Interval.Low)/1e4, math.Ceil(1e4*found.Interval.High)/1e4, 1-alpha)
	if p, known := theory.Threshold(setup); known {
		d.Theory, text = number(p), fmt.Sprintf("%s Theory gives %.4f.", text, p)
	}
	if !found.Narrow {
		text += " The budget ran out before the interval was as narrow as asked."
	}
	return d, table, text
}

// driftFigure returns the figure of a threshold search: the drift of ln δ at each probe, over
// the drift that a method with these factors has if every bad model is rejected.
func driftFigure(t montecarlo.Threshold, m algo.Method) figure.Figure {
	probes := figure.Series{Label: "measured, with its confidence sequence", Kind: figure.Points, Color: 1}
	for _, p := range t.Probes {
		probes.AddRange(p.P, p.Drift, p.Interval.Low, p.Interval.High)
	}
	return figure.Figure{
		Name: "drift", Title: "The drift of log δ changes sign at the threshold",
		Caption: "Each point is one probe of the search, which spends most of its runs next to the zero.",
		X:       figure.Axis{Label: "probability p of a good model", Max: 1}, Y: figure.Axis{Label: "mean change of ln δ in an iteration"},
		Series: []figure.Series{
			figure.Curve("if every bad model is rejected", 0, []float64{0, 1}, m.Drift),
			{Kind: figure.Line, X: []float64{0, 1}, Y: []float64{0, 0}},
			probes,
		},
	}
}
