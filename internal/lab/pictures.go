package lab

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// picture names the one figure that a scene of the opening shows in place of its view's panels.
type picture string

const (
	slicePicture  picture = "slice"
	coinPicture   picture = "coin"
	radiusPicture picture = "radius"
	travelPicture picture = "travel"
	// This one belongs to the view of many runs, and the others to that of one run.
	curvePicture picture = "curve"
)

// regionKind is a shaded range of x. Only the page draws it.
const regionKind figure.Kind = "region"

// illustration is a picture of one run.
type illustration struct {
	Figure figure.Figure `json:"figure"`
	// Captions has a sentence for each state of the run.
	Captions []string `json:"captions"`

	// observe adds an iteration.
	observe func(it *algo.Iteration)
}

// illustrate returns the picture, ready to observe a run of the setup, or nil if none is asked for.
func illustrate(ctx context.Context, name picture, s algo.Setup) *illustration {
	switch name {
	case slicePicture:
		return slice(s)
	case coinPicture:
		return coin(s)
	case radiusPicture:
		return radiusAsWalk(s)
	case travelPicture:
		return travel(s, floats.Distance(s.X0, goal(ctx, s), 2))
	}
	return nil
}

func (p *illustration) say(format string, values ...any) {
	p.Captions = append(p.Captions, fmt.Sprintf(format, values...))
}

// slice shows f and the model along the line of the first step.
func slice(s algo.Setup) *illustration {
	p := &illustration{Figure: figure.Figure{Name: "slice", Series: []figure.Series{}}}
	p.say("No step has been tried.")
	p.observe = func(it *algo.Iteration) {
		if it.K > 0 {
			p.say("%s", p.Captions[1])
			return
		}
		p.Figure = sliceFigure(s, it)
		change := "falls"
		if it.Actual.Float64() < 0 {
			change = "rises"
		}
		p.say("The model promises that f falls by %s. In truth f %s by %s. The step is %s, and δ goes from %s to %s.",
			shortWide(it.Model.Decrease(it.Step)), change, short(math.Abs(it.Actual.Float64())),
			decision(it.Accepted), shortWide(it.Radius), shortWide(it.NextRadius))
	}
	return p
}

// sliceFigure has downhill to the right. Its axes stay still while the radius is at most half its largest value.
func sliceFigure(s algo.Setup, it *algo.Iteration) figure.Figure {
	direction := slices.Clone(it.Step.Direction)
	step := it.Step.Length.Float64()
	if floats.Dot(direction, it.At.Grad) > 0 {
		floats.Scale(-1, direction)
		step = -step
	}
	f := problem.Unshared(s.Problem)
	here := it.At.Value()
	truth := func(t float64) float64 {
		return f.Value(floats.AddScaledTo(make([]float64, len(direction)), it.At.X, t, direction))
	}
	promise := func(t float64) float64 {
		along := floats.ScaleTo(make([]float64, len(direction)), math.Copysign(1, t), direction)
		return here - it.Model.Decrease(subproblem.Step{Direction: along, Length: wide.Of(math.Abs(t))}).Float64()
	}
	radius := it.Radius.Float64()
	reach := max(radius, min(s.Method.DeltaMax/2, 1e6))
	rise := min(it.At.GradNorm*reach, 1e100)

	truthLine := figure.Curve("f", 0, floats.Span(make([]float64, 121), -reach, reach), truth)
	truthLine.Kind = figure.Line
	modelLine := figure.Curve("a good model", 1, floats.Span(make([]float64, 41), -radius, radius), promise)
	modelLine.Kind = figure.Line
	if it.Coin == model.Tails {
		modelLine.Label = "a bad model"
		modelLine.Color = 2
	}
	dot := func(label string, color int, x, y float64) figure.Series {
		return figure.Series{Label: label, Kind: figure.Points, Color: color, X: figure.Values{x}, Y: figure.Values{y}}
	}
	return figure.Figure{
		Name:  "slice",
		Title: "A slice of f, and its model",
		X:     figure.Axis{Label: "distance from where we stand", Min: -reach, Max: reach},
		Y:     figure.Axis{Label: "height", Min: here - rise, Max: here + rise},
		Series: []figure.Series{
			{Label: "within δ", Kind: regionKind, Color: 1, X: figure.Values{-radius, radius}, Y: figure.Values{here, here}},
			truthLine,
			modelLine,
			dot("we stand here", 0, 0, here),
			dot("promised", modelLine.Color, step, promise(step)),
			dot("found", 3, step, truth(step)),
		},
	}
}

// coin shows the tosses and their walk, and nothing of the method.
func coin(s algo.Setup) *illustration {
	models, _ := s.Models.(model.Controlled) // The lab has no others.
	tosses := float64(s.Stop.Iterations)
	drift := func(k float64) float64 { return (2*models.P - 1) * k }
	p := &illustration{Figure: figure.Figure{
		Name:  "coin",
		Title: "The walk of a coin",
		X:     figure.Axis{Label: "tosses", Max: tosses},
		Y:     figure.Axis{Label: "W: good less bad", Min: -tosses / 2, Max: tosses / 2},
		Series: []figure.Series{
			{Kind: figure.Line, X: figure.Values{0}, Y: figure.Values{0}},
			{Label: "good: one up", Kind: figure.Points, Color: 1, X: figure.Values{}, Y: figure.Values{}},
			{Label: "bad: one down", Kind: figure.Points, Color: 2, X: figure.Values{}, Y: figure.Values{}},
			figure.Curve("on average", 0, []float64{0, tosses}, drift),
		},
	}}
	walk, good, bad := &p.Figure.Series[0], &p.Figure.Series[1], &p.Figure.Series[2]
	p.say("The walk starts at W = 0.")
	p.observe = func(it *algo.Iteration) {
		k, w := float64(it.K+1), float64(it.Walk)
		walk.Add(k, w)
		if it.Coin == model.Heads {
			good.Add(k, w)
		} else {
			bad.Add(k, w)
		}
		p.Figure.Y.Min = min(p.Figure.Y.Min, w)
		p.Figure.Y.Max = max(p.Figure.Y.Max, w)
		p.say("%d good and %d bad so far, so W = %s. On average it would be %s.",
			len(good.X), len(bad.X), short(w), short(drift(k)))
	}
	return p
}

// radiusAsWalk lays the radius over the one that the coin alone would give.
func radiusAsWalk(s algo.Setup) *illustration {
	grow := s.Method.Resolved().Grow
	first := math.Log10(s.Method.Delta0)
	p := &illustration{Figure: figure.Figure{
		Name:  "radius",
		Title: "The radius and the walk",
		X:     figure.Axis{Label: "iteration k"},
		Y:     figure.Axis{Label: "radius δ", Scale: figure.Exponent},
		Series: []figure.Series{
			{Label: "if δ followed the coin alone", Kind: figure.Line, Color: 4, X: figure.Values{0}, Y: figure.Values{first}},
			{Label: "the real δ", Kind: figure.Line, Color: 1, X: figure.Values{0}, Y: figure.Values{first}},
		},
	}}
	p.say("The radius starts at δ = %s.", short(s.Method.Delta0))
	parted := false
	p.observe = func(it *algo.Iteration) {
		free := first + float64(it.Walk)*math.Log10(grow)
		p.Figure.Series[0].Add(float64(it.K+1), free)
		p.Figure.Series[1].Add(float64(it.K+1), it.NextRadius.Log10())
		parted = parted || math.Abs(free-it.NextRadius.Log10()) > 1e-6
		remark := "So far δ has followed every toss."
		if parted {
			remark = "The radius grew large enough for the bottom to matter, and there it left the walk."
		}
		p.say("At k = %d, W = %s and δ = %s. %s", it.K+1, short(float64(it.Walk)), shortWide(it.NextRadius), remark)
	}
	return p
}

// travel adds up the accepted steps, beside the way from the start to the bottom.
func travel(s algo.Setup, way float64) *illustration {
	first := math.Log10(s.Method.Delta0)
	horizon := float64(s.Stop.Iterations)
	p := &illustration{Figure: figure.Figure{
		Name:  "travel",
		Title: "How far the steps carry",
		X:     figure.Axis{Label: "iteration k", Max: horizon},
		Y:     figure.Axis{Label: "length", Scale: figure.Exponent, Min: first - 8, Max: math.Log10(max(way, 1)) + 1},
		Series: []figure.Series{
			{Label: "one step", Kind: figure.Points, Color: 1, X: figure.Values{}, Y: figure.Values{}},
			{Label: "all steps so far, added up", Kind: figure.Line, Color: 2, X: figure.Values{}, Y: figure.Values{}},
			figure.Level("the way to the bottom", math.Log10(way), 0, horizon),
		},
	}}
	p.say("The bottom is %s from the start.", short(way))
	total := 0.0
	p.observe = func(it *algo.Iteration) {
		k := float64(it.K + 1)
		if it.Accepted {
			total += it.Step.Length.Float64()
			p.Figure.Series[0].Add(k, it.Step.Length.Log10())
		}
		if total > 0 {
			p.Figure.Series[1].Add(k, math.Log10(total))
		}
		p.say("At k = %d the steps add up to %s, and δ = %s. %s", it.K+1, short(total), shortWide(it.NextRadius), p.Captions[0])
	}
	return p
}

// lastHorizon leaves one measured line in the curve of the share converged.
func lastHorizon(f figure.Figure) figure.Figure {
	for len(f.Series) > 1 && f.Series[1].Kind == figure.Line {
		f.Series = f.Series[1:]
	}
	f.Caption = "The band is a 95 % interval."
	return f
}
