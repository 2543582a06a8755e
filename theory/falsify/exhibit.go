package falsify

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// exhibit makes the run of a counterexample again, and gives the outcome its step and its figures.
func (h *hunt) exhibit(ctx context.Context, t trial, o *Outcome) error {
	const sequel = 20
	setup, err := t.spec.Setup()
	if err != nil {
		return err
	}
	c := claim.ConstantsOf(setup)
	setup.Skip = algo.NoSkip
	setup.Stop.Iterations = t.k + max(sequel, t.k/4)
	runner, err := algo.NewRunner(setup)
	if err != nil {
		return err
	}
	monitor := h.Claim.Monitor(c)
	_, hasMemory := c.Rule.(algo.MemoryRule)
	remembers := t.spec.NextMemory != "" || t.spec.Memory != 0 || hasMemory && t.spec.Rule != ""
	step := newReader(c, shownVariables(c, remembers))
	plot := newRunPlot(t.k)
	_, err = runner.Run(ctx, h.Seed, t.run, func(it *algo.Iteration) {
		plot.add(it, monitor.Check(it))
		step.read(it)
		if it.K != t.k {
			return
		}
		o.X = slices.Clone(it.At.X)
		o.Values = step.named()
		if text, ok := monitor.(*textMonitor); ok {
			isShown := func(v Value) bool {
				return slices.ContainsFunc(o.Values, func(shown Value) bool { return shown.Name == v.Name })
			}
			o.Values = append(o.Values, slices.DeleteFunc(text.values(), isShown)...)
		}
	})
	o.Figures = plot.figures()
	return err
}

// shownVariables returns those of a step that mean something in this method.
func shownVariables(c claim.Constants, remembers bool) []int {
	hidden := map[string]bool{
		"n":         true,
		"mu":        !remembers,
		"mu_next":   !remembers,
		"tau":       !c.SecondOrder(),
		"tau_next":  !c.SecondOrder(),
		"tau_model": !c.SecondOrder(),
	}
	var shown []int
	for i, v := range variables() {
		if v.ofStep != nil && !hidden[v.Name] {
			shown = append(shown, i)
		}
	}
	return shown
}

// runPlot gathers the figures of a counterexample at iteration k.
type runPlot struct {
	k, last          int64
	radius, gradient figure.Series
	// These mark the radius at the steps that fail, and the share of the bound at those that pass and fail.
	marks, passes, failures figure.Series
}

func newRunPlot(k int64) *runPlot {
	return &runPlot{
		k:        k,
		radius:   figure.Series{Label: "radius δ", Kind: figure.Line, Color: 1},
		gradient: figure.Series{Label: "‖∇f‖", Kind: figure.Line, Color: 3},
		marks:    figure.Series{Label: "the claim fails", Kind: figure.Points, Color: 2},
		passes:   figure.Series{Label: "the claim holds", Kind: figure.Points, Color: 1},
		failures: figure.Series{Label: "the claim fails", Kind: figure.Points, Color: 2},
	}
}

func (p *runPlot) add(it *algo.Iteration, check claim.Check) {
	const mostPoints = 1000
	if it.K%(p.k/mostPoints+1) != 0 && it.K != p.k {
		return
	}
	k := float64(it.K)
	p.last = it.K
	p.radius.Add(k, it.Radius.Log10())
	if it.At.GradNorm > 0 {
		p.gradient.Add(k, math.Log10(it.At.GradNorm))
	}
	uses := &p.passes
	if check.Violated() {
		p.marks.Add(k, it.Radius.Log10())
		uses = &p.failures
	}
	if use := check.Use(); use > 0 && !math.IsInf(use, 1) {
		uses.Add(k, math.Log10(use))
	}
}

func (p *runPlot) figures() []figure.Figure {
	drawn := func(all ...figure.Series) []figure.Series {
		return slices.DeleteFunc(all, func(s figure.Series) bool { return len(s.X) == 0 })
	}
	run := figure.Figure{
		Name:    "counterexample",
		Title:   fmt.Sprintf("The claim first fails at iteration %d", p.k),
		Caption: "The run of the counterexample, continued a little beyond it. Each step that breaks the claim is marked.",
		X:       figure.Axis{Label: "iteration k"},
		Y:       figure.Axis{Label: "radius and gradient", Scale: figure.Exponent},
		Series:  drawn(p.radius, p.gradient, p.marks),
	}
	if len(p.failures.X) == 0 {
		return []figure.Figure{run}
	}
	return []figure.Figure{run, {
		Name:    "counterexample-bound",
		Title:   "How far the steps exceed the bound",
		Caption: "Each step of that run at which the hypothesis was true. For a conclusion a ≤ b, the share is a/b.",
		X:       figure.Axis{Label: "iteration k"},
		Y:       figure.Axis{Label: "share of the bound", Scale: figure.Exponent},
		Series:  drawn(p.passes, p.failures, figure.Level("the bound", 0, 0, float64(p.last))),
	}}
}

// progressFigure shows how near the search came to the bound.
func (h *hunt) progressFigure() figure.Figure {
	const mostPoints = 600
	uses := h.log.uses
	setups := figure.Series{Label: "a sample of the setups", Kind: figure.Points, Color: 1}
	record := figure.Series{Label: "the closest so far", Kind: figure.Line, Color: 2}
	closest := 0.0
	for i, use := range uses {
		// An odd stride takes the drawn setups and the varied ones in turn.
		if use > 0 && i%(len(uses)/mostPoints|1) == 0 {
			setups.Add(float64(i+1), use)
		}
		if use > closest || i == len(uses)-1 {
			record.Add(float64(i+1), closest)
			closest = max(closest, use)
			record.Add(float64(i+1), closest)
		}
	}
	return figure.Figure{
		Name:    "search",
		Title:   "How near the search came to the bound",
		Caption: "Each point is the closest case in the run of one setup. For a conclusion a ≤ b, the share is a/b.",
		X:       figure.Axis{Label: "setups tried"},
		Y:       figure.Axis{Label: "share of the bound", Max: 1.05},
		Series:  []figure.Series{setups, record, figure.Level("the bound", 1, 0, float64(len(uses)))},
	}
}
