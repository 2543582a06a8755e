package conjecture

import (
	"context"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// onRamp returns the default experiment on the ramp, against a throttle of the given depth.
func onRamp(p, levels float64, iterations int64) experiment.Spec {
	spec := Request{}.base()
	spec.Problem = "ramp"
	spec.Bad = "throttle"
	spec.Throttle = levels
	spec.P = p
	spec.Iterations = iterations
	return spec
}

// regimes is what the study found of the three regimes, besides its numbers.
type regimes struct {
	figures []figure.Figure
	// replay repeats the run whose swings are drawn.
	replay string
}

// studyRegimes adds the swings on the ramp, with one p from each regime, and the phase diagram.
func (w work) studyRegimes(ctx context.Context, result *Result) error {
	var paths []figure.Series
	for i, p := range []float64{0.1, 0.4, 0.6} {
		evidence, err := w.gather(ctx, onRamp(p, 5, 300_000))
		if err != nil {
			return err
		}
		result.Swings = append(result.Swings, evidence)
		path, err := w.followTau(ctx, evidence)
		if err != nil {
			return err
		}
		path.Label = fmt.Sprint("p = ", p)
		path.Color = i + 1
		paths = append(paths, path)
	}
	phases, diagram, err := w.mapPhases(ctx)
	result.Phases = phases
	swinging := result.Swings[0]
	result.regimes = regimes{
		figures: []figure.Figure{swingsFigure(paths[0]), settlingFigure(paths), diagram},
		replay:  trace.Replay(swinging.spec.Flags(), w.Seed, swinging.Busiest.Run),
	}
	return err
}

// followTau replays the run with the most crossings. It keeps τ at iterations that are close enough together
// for a linear and for a logarithmic axis.
func (w work) followTau(ctx context.Context, e Evidence) (figure.Series, error) {
	path := figure.Series{Kind: figure.Line}
	setup, err := e.spec.Setup()
	if err != nil {
		return path, err
	}
	runner, err := algo.NewRunner(setup)
	if err != nil {
		return path, err
	}
	var next int64
	_, err = runner.Run(ctx, w.Seed, e.Busiest.Run, func(it *algo.Iteration) {
		if it.K >= next {
			path.Add(float64(it.K), it.At.Tau())
			next = it.K + 1 + min(it.K/50, e.spec.Iterations/1000)
		}
	})
	return path, err
}

func swingsFigure(path figure.Series) figure.Figure {
	least := figure.Series{Label: "liminf: the least up to k", Kind: figure.Line, Color: 3, X: path.X}
	greatest := figure.Series{Label: "limsup: the greatest from k on", Kind: figure.Line, Color: 2, X: path.X}
	least.Y = append(least.Y, path.Y...)
	greatest.Y = append(greatest.Y, path.Y...)
	last := len(path.Y) - 1
	for i := range last {
		least.Y[i+1] = min(least.Y[i+1], least.Y[i])
		greatest.Y[last-i-1] = max(greatest.Y[last-i-1], greatest.Y[last-i])
	}
	path.Label = "τ(xₖ)"
	return figure.Figure{
		Name:  "swings",
		Title: "At p = 0.1, liminf and limsup part",
		Caption: "The run with the most crossings in the first row of the table. It follows the valley through its " +
			"negative curvature again and again, for the whole horizon. The last tenth is not drawn, because " +
			"the tail is too short there.",
		X:      figure.Axis{Label: "iteration k", Max: 0.9 * path.X[last]},
		Y:      figure.Axis{Label: "τ", Min: -0.05, Max: 2.1},
		Series: []figure.Series{path, greatest, least},
	}
}

func settlingFigure(paths []figure.Series) figure.Figure {
	f := figure.Figure{
		Name:  "three-regimes",
		Title: "The same adversary in each regime",
		Caption: "The run with the most crossings in each row of the table. Above 1/(1+γ) = ⅓ the radius soon climbs " +
			"far enough for a step along the negative curvature. The run leaves the valley, and τ settles. It keeps falling " +
			"even at p = 0.4, because the throttle never lets the radius collapse; rejected bad models would.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log, Min: 10, Max: paths[0].X[len(paths[0].X)-1]},
		Y: figure.Axis{Label: "τ", Scale: figure.Exponent},
	}
	for _, path := range paths {
		logs := figure.Series{Label: path.Label, Kind: path.Kind, Color: path.Color}
		for i, tau := range path.Y {
			logs.Add(path.X[i], math.Log10(tau))
		}
		f.Series = append(f.Series, logs)
	}
	return f
}

func (r *Result) swingsLegend() string {
	first := r.Swings[0]
	return fmt.Sprintf("Each row is %d runs of %d iterations on the ramp, against a throttle of %g levels, with γ = %g. "+
		"A crossing takes τ from ε = %g or less to more than 2ε.",
		first.Runs, first.spec.Iterations, first.spec.Throttle, first.spec.Gamma, r.Epsilon)
}

func (r *Result) swingsTable() study.Table {
	t := study.Table{Header: []string{"p", "mean crossings", "most in a run", "last at iteration"}}
	for _, e := range r.Swings {
		t.Add(fmt.Sprint(e.P), fmt.Sprintf("%.1f", e.Mean), fmt.Sprint(e.Busiest.Crossings), fmt.Sprint(e.Latest.Last))
	}
	return t
}

func (r *Result) regimesSection() study.Section {
	section := study.Section{
		Title: "3. The three regimes",
		Paragraphs: []study.Paragraph{
			{Label: "The ramp", Text: "The line y = 0 is a gently sloping valley of f = −2 atan(x/100) + sin(x)·y²/(1+y²). " +
				"Along it τ goes from about 0 to 2 and back in each period. While δ is small beside ‖∇f‖, the Cauchy step " +
				"beats the step along negative curvature, so even good models follow the valley."},
			{Label: "The throttle", Text: "This adversary keeps δ there. It offers the true linear model if δ lies more " +
				"than m levels below ‖∇f‖, and the zero model if not. A run escapes only when good models raise δ by m " +
				"levels. For each unit of length that the throttle pushes it, that happens in proportion to (γp/q)ᵐ, which " +
				"falls with m exactly if p < 1/(1+γ). A throttle of fixed depth loses in the end. One that deepens like " +
				"log x can win for ever: docs/oscillation.md proves that on paper, and Coq has not checked it."},
		},
	}
	if r.Swings == nil {
		text := "The runs on the ramp and the phase diagram are made when the command is given no experiment of your own."
		section.Paragraphs = append(section.Paragraphs, study.Paragraph{Text: text})
		return section
	}
	section.Paragraphs = append(section.Paragraphs, study.Paragraph{Text: r.swingsLegend()})
	section.Tables = []study.Table{r.swingsTable()}
	section.Figures = r.regimes.figures
	section.Commands = []study.Paragraph{{Label: "To replay the swinging run", Text: r.regimes.replay}}
	return section
}
