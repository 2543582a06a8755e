package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// Subspace is the linear model whose g is the projection of ∇f on a new random subspace. Its steps lead downhill,
// but it is not fully linear, and so it promises only that H = 0. It needs a [problem.Smooth] objective.
type Subspace struct {
	// Dim ≥ 1 is that of the subspace. From the number of variables on, g = ∇f.
	Dim int
	// Axes makes it the span of Dim random coordinate axes. Otherwise all subspaces are equally likely.
	Axes bool
}

// Validate reports a field that is out of range.
func (s Subspace) Validate() error {
	if s.Dim < 1 {
		return fmt.Errorf("the dimension of a subspace must be at least 1, not %d", s.Dim)
	}
	return nil
}

// Guarantee implements [Guaranteed].
func (Subspace) Guarantee(problem.Constants, float64) Guarantee {
	return Guarantee{Linear: noAccuracy(), Quadratic: noAccuracy()}
}

// Model implements [Source].
func (s Subspace) Model(at *Site) Model {
	p := at.Point
	switch {
	case p.Grad == nil:
		return at.Fail(errors.New("a subspace model needs the gradient, which the problem does not have"))
	case s.Dim >= len(p.X):
		return Model{G: p.Grad}
	case s.Axes:
		return s.onAxes(at)
	}
	// The subspace keeps the same share of ‖∇f‖² as the first Dim axes keep of a random unit vector. The rest of the
	// projection is orthogonal to ∇f, and by symmetry its direction is uniform. So no basis is needed.
	u := at.direction()
	kept := linalg.Dot(u[:s.Dim], u[:s.Dim])
	lost := linalg.Dot(u[s.Dim:], u[s.Dim:])
	across := Orthogonal{}.Mislead(Model{}, at).G
	g := at.scaled(kept, p.Grad)
	linalg.AddScaledTo(g, g, math.Sqrt(kept*lost), across)
	return Model{G: g}
}

// onAxes takes each axis in turn, with the chance that makes all sets of Dim axes equally likely.
func (s Subspace) onAxes(at *Site) Model {
	g := at.Vector()
	wanted := s.Dim
	for i := 0; wanted > 0; i++ {
		if at.Rand().IntN(len(g)-i) < wanted {
			g[i] = at.Point.Grad[i]
			wanted--
		}
	}
	return Model{G: g}
}
