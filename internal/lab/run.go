package lab

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/study/run"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// runAnswer is one run, frame by frame. Vectors have their first two coordinates only.
type runAnswer struct {
	offer
	// States has one more entry than Steps: step k leads from state k to the next.
	States []state     `json:"states"`
	Steps  []step      `json:"steps"`
	Status algo.Status `json:"status"`
	// Iterations is where the run ended. One that stalled at once has more steps than that, to show its fall.
	Iterations int64  `json:"iterations"`
	Ending     string `json:"ending"`
	// Measure is the symbol of the states' measure.
	Measure string    `json:"measure"`
	X0      []float64 `json:"x0"`
	Map     landscape `json:"map"`
	Checks  []check   `json:"checks"`
	// Waiting is set if the run has paused for the adversary's next aim.
	Waiting bool `json:"waiting"`
	// Won is set if the adversary can now stop convergence, but for a chance of algo.StallRisk.
	Won bool `json:"won"`
	// Picture is there if the request names one.
	Picture *illustration `json:"picture,omitempty"`
}

type state struct {
	X figure.Values `json:"x"`
	// Descent is −∇f as a unit vector, or 0.
	Descent figure.Values `json:"descent"`
	Radius  float64       `json:"radius"`
	Walk    int64         `json:"walk"`
	// These are as they are shown.
	RadiusText  string `json:"radius_text"`
	MeasureText string `json:"measure_text"`
	ValueText   string `json:"f_text"`
}

type step struct {
	Good     bool `json:"good"`
	Accepted bool `json:"accepted"`
	// Descent is the model's −g as a unit vector, or 0, and Step is in units of the radius.
	Descent figure.Values `json:"descent"`
	Step    figure.Values `json:"step"`
	Text    string        `json:"text"`
}

type check struct {
	Verdict theory.Verdict `json:"verdict"`
	Text    string         `json:"text"`
	// From is the first state at which the verdict is known.
	From int64 `json:"from"`
}

func descent(g []float64) figure.Values {
	size := cmp.Or(floats.Norm(g, 2), 1)
	return figure.Values{-g[0] / size, -g[1] / size}
}

func (a *runAnswer) addState(s algo.Setup, at *problem.Point, radius wide.Float, walk int64) {
	measure := at.GradNorm
	if s.Method.Algorithm == algo.Alg51 {
		measure = at.Tau()
	}
	a.States = append(a.States, state{figure.Values{at.X[0], at.X[1]}, descent(at.Grad), radius.Float64(), walk, shortWide(radius), short(measure), short(at.Value())})
}

func (a *runAnswer) addStep(it *algo.Iteration, text string) {
	length := it.Step.Length.Div(it.Radius).Float64()
	a.Steps = append(a.Steps, step{
		Good:     it.Coin == model.Heads,
		Accepted: it.Accepted,
		Descent:  descent(it.Model.G),
		Step:     figure.Values{length * it.Step.Direction[0], length * it.Step.Direction[1]},
		Text:     text,
	})
}

// A run that stalls within earlyStall iterations is shown for shownFall of them, or its fall could not be seen.
const (
	earlyStall = 30
	shownFall  = 200
)

// goOnAfterEarlyStall changes the request if its run stalls early, and then returns the result at the stall.
func (r *request) goOnAfterEarlyStall(ctx context.Context) (*algo.Result, error) {
	runner, err := algo.NewRunner(r.prepared.Setup)
	if err != nil {
		return nil, err
	}
	runner.Start(r.Seed, r.Run)
	err = runner.Continue(ctx, earlyStall, nil)
	end := runner.Result()
	if err != nil || end.Status != algo.Stalled {
		return nil, err
	}
	r.Spec.NoStall = true
	r.Spec.Iterations = min(r.Spec.Iterations, shownFall)
	r.prepared.Setup.Stop.NoStall = true
	r.prepared.Setup.Stop.Iterations = r.Spec.Iterations
	return &end, nil
}

func followRun(ctx context.Context, r request) (*runAnswer, error) {
	a := &runAnswer{Steps: []step{}, Checks: []check{}}
	if r.view == adversaryView && !r.finish {
		k, waiting, err := nextTurn(ctx, r)
		if err != nil {
			return nil, err
		}
		a.Waiting = waiting
		r.Spec.Iterations = k
		r.prepared.Setup.Stop.Iterations = k
	}
	stall, err := r.goOnAfterEarlyStall(ctx)
	if err != nil {
		return nil, err
	}
	setup, declared := r.prepared.Setup, r.prepared.Declared
	voice := narrator{method: declared.Method.Resolved()}
	a.addState(setup, problem.NewPoint(problem.Unshared(setup.Problem), setup.X0), wide.Of(setup.Method.Delta0), 0)
	a.Picture = illustrate(ctx, r.picture, setup)
	var csv bytes.Buffer
	result, err := r.prepared.Run(ctx, run.Recording{Trace: &csv, Figures: true, Observe: func(it *algo.Iteration) {
		a.addStep(it, voice.tell(it))
		a.addState(setup, it.Next, it.NextRadius, it.Walk)
		if a.Picture != nil {
			a.Picture.observe(it)
		}
	}})
	if err != nil {
		return nil, err
	}
	a.Measure = trace.MeasureName(setup)
	a.X0 = setup.X0
	a.Status = result.Status
	a.Iterations = result.Iterations
	a.Ending = ending(setup, result.End)
	if stall != nil {
		a.Status = stall.Status
		a.Iterations = stall.Iterations
		a.Ending = ending(setup, *stall) + fmt.Sprintf(" It is shown up to k = %d all the same.", result.Iterations)
	}
	a.Map = survey(ctx, declared, a.States, r.window)
	a.Won = r.view == adversaryView && beyondRecovery(declared, result.End)
	for _, c := range result.Checks {
		from := result.Iterations
		if c.Iteration != nil {
			from = *c.Iteration + 1
		}
		text := "The claim " + c.ID + " on this run: " + c.String() + ". " + result.Constants
		a.Checks = append(a.Checks, check{Verdict: c.Verdict, Text: text, From: from})
	}
	path, _ := result.PathFigure(declared.Problem) // There is one in each dimension that the lab takes.
	a.offer = newOffer(r.Command(), result.WalkFigure(), r.annotate(result.MeasureFigure()), path)
	a.Files = append(a.Files, traceFile)
	a.trace = csv.Bytes()
	return a, nil
}

// annotate adds the lines that were asked for to the figure of the measure.
func (r request) annotate(f figure.Figure) figure.Figure {
	measure := f.Series[0]
	end := len(measure.X) - 1
	if r.tails {
		least := figure.Series{Label: "least so far (liminf)", Kind: figure.Line, Color: 1, X: measure.X, Y: make(figure.Values, end+1)}
		greatest := figure.Series{Label: "greatest from here on (lim)", Kind: figure.Line, X: measure.X, Y: make(figure.Values, end+1)}
		low, high := math.Inf(1), math.Inf(-1)
		for k := range measure.Y {
			low, high = min(low, measure.Y[k]), max(high, measure.Y[end-k])
			least.Y[k], greatest.Y[end-k] = low, high
		}
		f.Series = append(f.Series, least, greatest)
	}
	if r.epsilon > 0 {
		level := math.Log10(r.epsilon)
		f.Y.Min, f.Y.Max = level-1.5, level+2
		f.Series = append(f.Series, figure.Level("ε and 2ε", level, 0, float64(end)), figure.Level("ε and 2ε", level+math.Log10(2), 0, float64(end)))
	}
	return f
}
