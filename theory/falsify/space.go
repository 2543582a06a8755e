package falsify

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// shape is an objective in a number of variables.
type shape struct {
	problem string
	// dim is the value of that flag, which is 0 for the problem's own dimension.
	dim   int64
	start []float64
}

// candidate is one run of one setup.
type candidate struct {
	spec experiment.Spec
	// shape is an index into those of the space.
	shape int
	run   int
}

// knob is a parameter that the search may turn. It has either a list of values or a range.
type knob struct {
	experiment.Parameter
	values    []string
	low, high float64
	// even is set if values are drawn evenly from the range, and not evenly in their logarithm.
	even bool
}

// space is the setups among which a hunt searches.
type space struct {
	base experiment.Spec
	// shapes has the simplest first.
	shapes []shape
	knobs  []knob
	fixed  []string
}

func (s *space) free(name string) bool { return !slices.Contains(s.fixed, name) }

func newSpace(base experiment.Spec, fixed []string) (*space, error) {
	s := &space{base: base, fixed: slices.Clone(fixed)}
	for _, p := range experiment.Parameters() {
		if p.Text(base) != p.Text(experiment.Default()) || !base.Uses(p.Name) || ruleIgnores(base, p.Name) {
			s.fixed = append(s.fixed, p.Name)
		}
	}
	s.base = s.consistent(base)
	for _, k := range allKnobs(base) {
		if s.free(k.Name) {
			s.knobs = append(s.knobs, k)
		}
	}
	return s, s.findShapes()
}

// ruleIgnores reports whether a rule as text has taken the place of a parameter. To vary it would change what a
// claim says of the method, and not the method.
func ruleIgnores(s experiment.Spec, name string) bool {
	greek, ofRule := map[string]string{"gamma": "γ", "eta1": "η", "eta2": "η"}[name]
	if !ofRule || s.NextRadius == "" || name == "eta1" && s.Accept == "" {
		return false
	}
	text := strings.ToLower(strings.ReplaceAll(s.Accept+" "+s.NextRadius+" "+s.NextMemory, "_", ""))
	return !strings.Contains(text, name) && !strings.Contains(text, greek)
}

func allKnobs(base experiment.Spec) []knob {
	named := func(name string, k knob) knob {
		k.Parameter, _ = experiment.Lookup(name)
		if k.values == nil {
			for _, choice := range k.Choices {
				k.values = append(k.values, choice.Name)
			}
		}
		return k
	}
	knobs := []knob{
		named("coin", knob{}),
		named("bad", knob{}),
		named("solver", knob{}),
		named("noise", knob{low: 0.01, high: 100}),
		named("gamma", knob{low: 1.05, high: 10}),
		named("delta-max", knob{low: 0.01, high: 1000}),
		named("p", knob{low: 0, high: 1, even: true}),
		named("eta1", knob{low: 0.001, high: 0.99, even: true}),
		named("eta2", knob{low: 0.001, high: 100}),
		named("delta0", knob{low: 1e-4, high: 100}),
		// These count as fixed unless the given estimates use them.
		named("bad-estimates", knob{}),
		named("estimate-error", knob{low: 1e-8, high: 10}),
		named("beta", knob{low: 0, high: 1, even: true}),
	}
	if base.Algorithm != string(algo.Alg51) && base.Uses("noise") {
		knobs = append(knobs, named("model", knob{values: []string{"taylor"}}))
	}
	return knobs
}

// findShapes lists the objectives. Unless one is given, they are the cheap problems that meet the paper's assumptions.
func (s *space) findShapes() error {
	names := []string{s.base.Problem}
	anyProblem := s.free("problem") && s.base.Objective == ""
	if anyProblem {
		parameter, _ := experiment.Lookup("problem")
		names = nil
		for _, choice := range parameter.Choices {
			// The problems of that benchmark have no constants, and are slow to compile.
			if !strings.HasPrefix(choice.Name, "more-wild-") {
				names = append(names, choice.Name)
			}
		}
	}
	dims := []int64{s.base.Dim}
	if s.free("dim") && s.free("x0") && s.base.Objective == "" && s.base.Data == "" {
		dims = []int64{0, 1, 2, 3, 5, 10}
	}
	var firstError error
	for _, name := range names {
		for _, dim := range dims {
			spec := s.base
			spec.Problem = name
			spec.Dim = dim
			setup, err := spec.Setup()
			firstError = cmp.Or(firstError, err)
			if err == nil && anyProblem && !isStandard(setup) {
				break
			}
			known := func(h shape) bool { return h.problem == name && len(h.start) == len(setup.X0) }
			if err == nil && !slices.ContainsFunc(s.shapes, known) {
				s.shapes = append(s.shapes, shape{problem: name, dim: dim, start: setup.X0})
			}
		}
	}
	if s.shapes == nil {
		return cmp.Or(firstError, errNoProblem)
	}
	slices.SortStableFunc(s.shapes, func(a, b shape) int { return len(a.start) - len(b.start) })
	return nil
}

func isStandard(s algo.Setup) bool {
	_, costly := s.Problem.(problem.FiniteSum)
	c := s.Constants()
	return !costly && !math.IsInf(c.Lower, 0) && !math.IsInf(c.Lg, 0)
}

// consistent moves free parameters so that they keep their order with the others.
func (s *space) consistent(spec experiment.Spec) experiment.Spec {
	if s.free("delta0") {
		spec.Delta0 = min(spec.Delta0, spec.DeltaMax)
	} else if s.free("delta-max") {
		spec.DeltaMax = max(spec.Delta0, spec.DeltaMax)
	}
	if s.free("eta1") {
		spec.Eta1 = max(spec.Eta1, spec.Eta0)
	}
	if s.free("eta2") {
		spec.Eta2 = max(spec.Eta2, spec.Eta3)
	}
	return spec
}

// The horizons of a search. Most runs are short, since more setups find more than longer runs do.
const (
	shortHorizon  = 100
	mediumHorizon = 600
	longHorizon   = 4000
)

// plain returns the given setup on a shape, with the defaults for all else.
func (s *space) plain(shape int) candidate {
	c := s.reshaped(candidate{spec: s.base}, shape)
	if s.free("iterations") {
		c.spec.Iterations = shortHorizon
	}
	return c
}

// reshaped puts a candidate on another shape, at that shape's own start.
func (s *space) reshaped(c candidate, shape int) candidate {
	c.shape = shape
	c.spec.Problem = s.shapes[shape].problem
	c.spec.Dim = s.shapes[shape].dim
	c.spec.X0 = s.base.X0
	return c
}

func (s *space) start(c candidate) []float64 {
	if c.spec.X0 != nil {
		return c.spec.X0
	}
	return s.shapes[c.shape].start
}

// mostRuns bounds the numbers of the runs that a search draws.
const mostRuns = 1_000_000

// draw returns a random candidate. Each parameter keeps its default one time in three.
func (s *space) draw(rng *rand.Rand) candidate {
	c := s.plain(rng.IntN(len(s.shapes)))
	c.run = rng.IntN(mostRuns)
	for _, k := range s.knobs {
		if rng.IntN(3) > 0 {
			k.draw(rng, &c.spec)
		}
	}
	if s.free("delta0") && rng.IntN(8) == 0 {
		c.spec.Delta0 = math.Pow10(-int(logUniform(rng, 5, 300)))
	}
	if s.free("x0") && rng.IntN(3) > 0 {
		c.spec.X0 = shaken(rng, make([]float64, len(s.start(c))), logUniform(rng, 0.01, 10))
	}
	if s.free("x0") && rng.IntN(40) == 0 { // The origin is a stationary point of most problems.
		c.spec.X0 = make([]float64, len(s.start(c)))
	}
	luck := rng.IntN(100)
	if s.free("iterations") && luck < 10 {
		c.spec.Iterations = mediumHorizon
	}
	if s.free("iterations") && luck == 0 {
		c.spec.Iterations = longHorizon
	}
	if s.free("no-stall") {
		c.spec.NoStall = true
	}
	c.spec = s.consistent(c.spec)
	return c
}

// vary returns a candidate near the given one.
func (s *space) vary(rng *rand.Rand, c candidate) candidate {
	before := c
	reach := logUniform(rng, 0.02, 1)
	for range 1 + rng.IntN(3) {
		choice := rng.IntN(len(s.knobs) + 3)
		switch {
		case choice < len(s.knobs):
			s.knobs[choice].nudge(rng, &c.spec, reach)
		case choice == len(s.knobs):
			c = s.reshaped(c, rng.IntN(len(s.shapes)))
		case s.free("x0"):
			x := s.start(c)
			c.spec.X0 = shaken(rng, x, reach*max(slices.Max(x), -slices.Min(x), 0.01))
		}
	}
	c.spec = s.consistent(c.spec)
	if rng.IntN(2) == 0 || s.same(c, before) {
		c.run = rng.IntN(mostRuns)
	}
	if s.free("iterations") && rng.IntN(2) == 0 { // Long runs come near a bound more often, and would take over.
		c.spec.Iterations = shortHorizon
	}
	return c
}

// same reports whether two candidates agree in all that the search varies, but for the run and its horizon.
func (s *space) same(a, b candidate) bool {
	differs := func(k knob) bool { return k.Text(a.spec) != k.Text(b.spec) }
	return a.shape == b.shape && slices.Equal(a.spec.X0, b.spec.X0) && !slices.ContainsFunc(s.knobs, differs)
}

func (k knob) draw(rng *rand.Rand, spec *experiment.Spec) {
	switch {
	case k.values != nil:
		*k.Word(spec) = k.values[rng.IntN(len(k.values))]
	case k.even:
		*k.Number(spec) = rounded(k.low+(k.high-k.low)*rng.Float64(), 3)
	default:
		*k.Number(spec) = rounded(logUniform(rng, k.low, k.high), 3)
	}
}

func (k knob) nudge(rng *rand.Rand, spec *experiment.Spec, reach float64) {
	if k.values != nil || *k.Number(spec) == 0 {
		k.draw(rng, spec)
		return
	}
	x := k.Number(spec)
	*x = rounded(min(max(*x*math.Exp(reach*rng.NormFloat64()), min(k.low, *x)), k.high), 3)
}

// shaken returns a point near x. Some coordinates stay, so that starts lie on the axes too, where saddles are.
func shaken(rng *rand.Rand, x []float64, reach float64) []float64 {
	const farthest = 100
	x = slices.Clone(x)
	for i := range x {
		if len(x) == 1 || rng.IntN(5) > 0 {
			x[i] = rounded(min(max(x[i]+reach*rng.NormFloat64(), -farthest), farthest), 3)
		}
	}
	return x
}

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}

// rounded keeps that many significant digits.
func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // It was just formatted.
	return x
}
