// Package compare sets derivative-free methods side by side, by the values of f that they need.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Takes reports whether a parameter of an experiment means anything to this study.
func Takes(p experiment.Parameter) bool { return p.Group == experiment.OfObjective }

// Part is one part of the comparison.
type Part string

// The parts.
const (
	Section2 Part = "section-2" // the methods of the paper's Section 2, on one function
	Section6 Part = "section-6" // the two experiments of the paper's Section 6
	MoreWild Part = "more-wild" // profiles on the 53 problems of Moré and Wild
)

// DefaultSpec returns Rosenbrock's function, on which the paper compares its methods.
func DefaultSpec() experiment.Spec {
	s := experiment.Default()
	s.Problem = "rosenbrock"
	return s
}

// Request describes a comparison. The zero value is the standard one, with seed 0.
type Request struct {
	// Part is by default all or, with a Spec, [Section2].
	Part Part
	// Spec, if not nil, gives the function and the start in place of [DefaultSpec].
	Spec *experiment.Spec
	// Least is the least value of that function.
	Least float64
	// Runs is the number of seeds for each method, from Seed on. The default is 10.
	Runs int
	Seed uint64
	study.Options
}

// Result has the methods of each part that was run.
type Result struct {
	Section2 []Contender `json:"section_2,omitempty"`
	Section6 []Contender `json:"section_6,omitempty"`
	MoreWild []Contender `json:"more_wild,omitempty"`

	request  Request
	sections []study.Section
	// findings has a sentence for each section.
	findings []string
}

// Contender is a method with its results.
type Contender struct {
	Name     string `json:"name"`
	Settings string `json:"settings"`
	// Results[target][seed] is the evaluations needed or, on the benchmark, the problems solved.
	Results []figure.Values `json:"results"`
	// Targets, in [Section6], are the values of f that the results are for.
	Targets []float64 `json:"targets,omitempty"`
}

func (r Request) spec() experiment.Spec {
	if r.Spec != nil {
		return *r.Spec
	}
	return DefaultSpec()
}

func (r Request) setup() (algo.Setup, error) {
	setup, err := r.spec().Setup()
	switch n := len(setup.X0); {
	case r.Part != "" && r.Part != Section2 && r.Part != Section6 && r.Part != MoreWild:
		err = fmt.Errorf("unknown part %q; choose from %s, %s, %s", r.Part, Section2, Section6, MoreWild)
	case r.Runs < 0 || r.Workers < 0:
		err = fmt.Errorf("runs (%d) and workers (%d) must not be negative", r.Runs, r.Workers)
	case r.Spec != nil && r.Part != "" && r.Part != Section2:
		err = study.SettingError{Name: "study", Err: errors.New("it has problems of its own")}
	case err == nil && n > experiment.MaxQuadraticDim:
		err = fmt.Errorf("compare takes up to %d variables, not %d", experiment.MaxQuadraticDim, n)
	}
	return setup, err
}

func (r Request) includes(part Part) bool {
	return r.Part == part || r.Part == "" && (r.Spec == nil || part == Section2)
}

// Validate reports what is wrong with the request, without making a run.
func (r Request) Validate() error {
	_, err := r.setup()
	return err
}

// Run carries out the comparison.
func Run(ctx context.Context, r Request) (*Result, error) {
	setup, err := r.setup()
	r.Runs = cmp.Or(r.Runs, 10)
	result := &Result{request: r}
	if err == nil && r.includes(Section2) {
		err = result.addSection2(ctx, r, setup)
	}
	if err == nil && r.includes(Section6) {
		err = result.addSection6(ctx, r)
	}
	if err == nil && r.includes(MoreWild) {
		err = result.addMoreWild(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// Text lays the result out for a terminal of the given width.
func (r *Result) Text(width int) string {
	var parts []string
	for _, s := range r.sections {
		text := plain.Paragraph(s.Title, width) + plain.Table(s.Tables[0], width)
		text += plain.Paragraph(s.Paragraphs[0].Text, width) + plain.Table(s.Tables[1], width)
		parts = append(parts, text)
	}
	return strings.Join(parts, "\n")
}
