package experiment

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Builder builds the specs of a grid. While they have the same objective, it compiles that formula or copies that
// table only once, and their setups share it. The zero value is ready to use. It is not safe for concurrent use.
type Builder struct {
	// f and x0 are those of the spec last. f is nil at first.
	last Spec
	f    problem.Function
	x0   []float64
	// started lists the algorithms that have been seen to start from x0.
	started []string
}

// Setup is [Spec.Setup].
func (b *Builder) Setup(s Spec) (algo.Setup, error) {
	if b.f == nil || !s.sameObjective(b.last) {
		f, x0, err := s.problem()
		if err != nil {
			return algo.Setup{}, err
		}
		*b = Builder{last: s, f: f, x0: x0}
		b.last.X0 = slices.Clone(s.X0) // The caller may change its own for the next spec.
	}
	setup, err := s.setupOf(b.f, b.x0)
	if err != nil || slices.Contains(b.started, s.Algorithm) {
		return setup, err
	}
	_, err = algo.NewRunner(setup) // f and the derivatives that the algorithm needs must be finite at x0.
	if err == nil {
		b.started = append(b.started, s.Algorithm)
	}
	return setup, err
}

// Build is [Spec.Build].
func (b *Builder) Build(s Spec) (Spec, algo.Setup, error) {
	setup, err := b.Setup(s)
	if err != nil {
		return s, setup, err
	}
	return s.resolvedBy(setup), setup, nil
}

// sameObjective reports whether two specs have the same function and start.
func (s Spec) sameObjective(t Spec) bool {
	sameFunction := s.Problem == t.Problem && s.Objective == t.Objective && s.Data == t.Data && s.Examples == t.Examples
	return sameFunction && s.Dim == t.Dim && slices.Equal(s.X0, t.X0)
}
