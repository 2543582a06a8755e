package sampled

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
	"github.com/trustwalk/trustwalk/algo/model"
)

// An earlier point serves again if its distance from the iterate, over δ, is between these.
const (
	nearest  = 1e-6
	farthest = 4
)

type point struct {
	x        []float64
	f        float64
	distance float64 // from the iterate, over δ
}

// store is a fit with its points. It holds at most two more than the fit takes: the last
// iterate and the last trial point.
type store struct {
	Fit
	points []point
	centre []float64 // of the last model
}

// Learn implements [model.Learner].
func (s *store) Learn(x []float64, f float64) {
	if finite(f) && !slices.ContainsFunc(s.points, func(p point) bool { return slices.Equal(p.x, x) }) {
		s.points = append(s.points, point{x: slices.Clone(x), f: f})
	}
}

// Model implements [model.Source].
func (s *store) Model(at *model.Site) model.Model {
	size := s.Size(len(at.Point.X))
	keep := size
	if slices.Equal(s.centre, at.Point.X) {
		keep-- // the step was rejected, and a bad set must not last
	}
	s.prune(at, keep)
	s.sample(at, size-len(s.points))
	m := s.fit(at)
	s.centre = append(s.centre[:0], at.Point.X...)
	s.Learn(s.centre, at.Point.Value())
	return m
}

// prune keeps up to the given number of points, the nearest first.
func (s *store) prune(at *model.Site, keep int) {
	for i, p := range s.points {
		s.points[i].distance = floats.Distance(p.x, at.Point.X, 2) / at.Radius.Float64()
	}
	s.points = slices.DeleteFunc(s.points, func(p point) bool { return !(p.distance >= nearest && p.distance <= farthest) })
	slices.SortStableFunc(s.points, func(a, b point) int { return cmp.Compare(a.distance, b.distance) })
	s.points = s.points[:min(len(s.points), keep)]
}

// sample evaluates f at new points.
func (s *store) sample(at *model.Site, count int) {
	x := at.Vector()
	for i := range count {
		s.Design.draw(x, i, at.Rand())
		linalg.AddScaledTo(x, at.Point.X, at.Radius.Float64(), x)
		s.Learn(x, at.Evaluate(x))
	}
}

// fit works on the unit ball, at the points as they were rounded, and with values of size 1.
func (s *store) fit(at *model.Site) model.Model {
	n, delta := len(at.Point.X), at.Radius.Float64()
	offsets, values := make([]float64, 0, len(s.points)*n), make([]float64, 0, len(s.points))
	u := at.Vector()
	for _, p := range s.points {
		linalg.DivideTo(u, floats.SubTo(u, p.x, at.Point.X), delta)
		if change, length := p.f-at.Point.Value(), linalg.Norm(u); finite(change) && finite(length) && length > 0 {
			offsets, values = append(offsets, u...), append(values, change)
		}
	}
	size := linalg.Normalize(values)
	if size == 0 || !finite(size) {
		return zeroModel(at)
	}
	g, h := solve(s.Kind, n, offsets, values)
	linalg.ScaleTo(g, size/delta, g)
	linalg.ScaleTo(h, size/delta, h)
	linalg.DivideTo(h, h, delta)
	switch {
	case !finite(linalg.Norm(g)):
		return zeroModel(at)
	case !finite(linalg.Norm(h)):
		return model.Model{G: g}
	}
	return model.Model{G: g, H: h}
}
