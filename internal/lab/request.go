package lab

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/run"
	"github.com/trustwalk/trustwalk/theory"
)

// request is the settings of a view. They are valid and within the limits.
type request struct {
	run.Request
	prepared *run.Prepared
	view     view
	runs     int64
	epsilon  float64
	tails    bool
	picture  picture
	// window is the centre and half the width of the map; nil fits it to the path.
	window []float64
	// finish lets the worst adversary go on where the aims end.
	finish bool
}

// parse reads a query. Only the keys of [controls] get through, and none of them names a file.
func parse(v view, query string) (request, error) {
	r := request{view: v, runs: 1, Request: run.Request{Spec: experiment.Default()}}
	given, err := url.ParseQuery(query)
	if err != nil {
		return r, fmt.Errorf("the address cannot be read: %w", err)
	}
	var known []string
	for _, c := range controls() {
		text, used := c.Defaults[v]
		if !used {
			continue
		}
		if known = append(known, c.Name); len(given[c.Name]) > 1 {
			return r, fmt.Errorf("%s is given twice", c.Name)
		}
		if text = cmp.Or(input.Trim(given.Get(c.Name)), text); text != "" {
			if err := r.set(c, text); err != nil {
				return r, fmt.Errorf("%s: %w", cmp.Or(c.Label, c.Name), err)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			return r, fmt.Errorf("this view has no setting %.40q%s", name, input.Suggest(name, known))
		}
	}
	err = r.complete()
	return r, err
}

func (r *request) set(c control, text string) (err error) {
	if len(text) > mostText && c.Name != "aims" {
		return fmt.Errorf("the lab takes up to %d bytes, not %d; the commands take more", mostText, len(text))
	}
	if c.Choices != nil {
		names := slices.DeleteFunc(input.Choices(experiment.Parameter{Choices: c.Choices}), func(name string) bool { return name == "" })
		if text, err = input.Name(c.Name, text, names); err != nil {
			return err
		}
	}
	switch c.Name {
	case "seed":
		r.Seed, err = input.Whole(text)
	case "runs":
		r.runs, err = input.Count(text)
	case "sabotage":
		r.Sabotage = text
	case "check":
		r.Claims = slices.DeleteFunc(theory.Claims(), func(claim theory.Claim) bool { return claim.ID != text })
	case "epsilon":
		if r.epsilon, err = input.Number(text); err == nil && r.epsilon <= 0 {
			err = errors.New("must be positive")
		}
	case "tails":
		r.tails, err = input.Switch(text)
	case "picture":
		names := []string{string(slicePicture), string(coinPicture), string(radiusPicture), string(travelPicture)}
		if r.view == manyView {
			names = []string{string(curvePicture)}
		}
		text, err = input.Name(c.Name, text, names)
		r.picture = picture(text)
	case "finish":
		r.finish, err = input.Switch(text)
	case "aims":
		r.Aims, err = input.Point(text)
	case "window":
		if r.window, err = input.Point(text); err == nil && (len(r.window) != 3 || !drawable(r.window[0], r.window[1], r.window[2])) {
			err = errors.New("must be x, y and half the width, which float64 can resolve")
		}
	default:
		return r.setParameter(c.Name, text)
	}
	return err
}

func drawable(x, y, half float64) bool {
	size := max(math.Abs(x), math.Abs(y))
	return half > 1e-13*size+1e-200 && max(half, size) < 1e200
}

func (r *request) setParameter(name, text string) error {
	p, _ := experiment.Lookup(name)
	values, _, err := input.Values(p, text)
	switch {
	case err != nil:
		return err
	case len(values) > 1:
		return fmt.Errorf("takes one value, not %d; a number has a decimal point", len(values))
	}
	return p.Set(&r.Spec, values[0])
}

// complete checks the settings against each other and against the limits.
func (r *request) complete() error {
	s := &r.Spec
	switch {
	case s.Iterations < 1 || s.Iterations > mostIterations:
		return fmt.Errorf("the lab's horizon is from 1 to %d, not %d; the commands take more", mostIterations, s.Iterations)
	case r.runs < 1 || r.runs > mostRuns || r.runs*s.Iterations > mostWork:
		return fmt.Errorf("the lab makes from 1 to %d runs, and %d iterations in all; trustwalk sweep makes more", mostRuns, mostWork)
	case len(s.X0) > mostVariables:
		return fmt.Errorf("the lab takes up to %d variables, not %d", mostVariables, len(s.X0))
	case r.Claims != nil && !trace.Checkable(r.Claims[0], algo.Algorithm(s.Algorithm)):
		return fmt.Errorf("%s is not about Algorithm %s; check another claim or none", r.Claims[0].ID, s.Algorithm)
	}
	// Every iteration is shown, so none may be skipped.
	if s.NoSkip = true; r.view == adversaryView {
		s.Bad = "worst"
	}
	if s.Objective != "" {
		s.Problem, s.Dim = experiment.Default().Problem, int64(len(s.X0))
	}
	return r.prepare()
}

// prepare builds the setup. Claims and aims are added only once the dimension is known to be within the limits,
// since the constants for a claim can take long to estimate.
func (r *request) prepare() error {
	bare := r.Request
	bare.Claims = nil
	bare.Aims = nil
	prepared, err := bare.Prepare()
	if err != nil {
		return err
	}
	n := len(prepared.Setup.X0)
	switch {
	case n == 1 && r.Spec.X0 == nil: // A formula in x alone is drawn in the plane too.
		r.Spec.Dim = 2
	case n < 2 || n > mostVariables:
		return fmt.Errorf("the lab takes from 2 to %d variables, not %d", mostVariables, n)
	case n > 2 && r.view == adversaryView:
		return fmt.Errorf("you aim in a plane, so choose a problem in 2 variables, not %d", n)
	}
	if n == 1 || r.Claims != nil || r.Aims != nil {
		prepared, err = r.Prepare()
	}
	r.prepared = prepared
	return err
}
