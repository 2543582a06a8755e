package problem

import "github.com/trustwalk/trustwalk/algo/internal/linalg"

// ridge is φ(u·x[i] + v·x[j]).
type ridge struct {
	profile
	i, j int
	u, v float64
}

// along returns φ(x[i]).
func along(i int, phi profile) ridge { return ridge{phi, i, i, 1, 0} }

func (r ridge) project(x []float64) float64 { return r.u*x[r.i] + r.v*x[r.j] }

// product is left(x[i])·right(x[j]), with i ≠ j.
type product struct {
	left, right profile
	i, j        int
}

// assembly is a sum of ridges and products. Its derivatives and its exact difference
// follow from those of the profiles.
type assembly struct {
	n        int
	ridges   []ridge
	products []product
	// global holds on all of ℝⁿ. Its Bfg may be infinite.
	global Constants
}

// separable returns Σ φ(xᵢ).
func separable(n int, phi profile, global Constants) *assembly {
	a := &assembly{n: n, global: global}
	for i := range n {
		a.ridges = append(a.ridges, along(i, phi))
	}
	return a
}

func (a *assembly) Dim() int { return a.n }

func (a *assembly) Value(x []float64) float64 {
	sum := 0.0
	for _, r := range a.ridges {
		value, _, _ := r.at(r.project(x))
		sum += value
	}
	for _, p := range a.products {
		left, _, _ := p.left.at(x[p.i])
		right, _, _ := p.right.at(x[p.j])
		sum += left * right
	}
	return sum
}

func (a *assembly) Gradient(g, x []float64) {
	clear(g)
	for _, r := range a.ridges {
		_, slope, _ := r.at(r.project(x))
		g[r.i] += r.u * slope
		g[r.j] += r.v * slope
	}
	for _, p := range a.products {
		l, l1, _ := p.left.at(x[p.i])
		r, r1, _ := p.right.at(x[p.j])
		g[p.i] += l1 * r
		g[p.j] += l * r1
	}
}

func (a *assembly) Hessian(h, x []float64) {
	clear(h)
	add := func(i, j int, ii, ij, jj float64) {
		h[i*a.n+i] += ii
		h[i*a.n+j] += ij
		h[j*a.n+i] += ij
		h[j*a.n+j] += jj
	}
	for _, r := range a.ridges {
		_, _, c := r.at(r.project(x))
		add(r.i, r.j, r.u*r.u*c, r.u*r.v*c, r.v*r.v*c)
	}
	for _, p := range a.products {
		l, l1, l2 := p.left.at(x[p.i])
		r, r1, r2 := p.right.at(x[p.j])
		add(p.i, p.j, l2*r, l1*r1, l*r2)
	}
}

func (a *assembly) Difference(x, grad, d []float64, t float64) (slope, rest float64) {
	for _, r := range a.ridges {
		speed := r.project(d)
		rest += speed * speed * r.remainder(r.project(x), t*speed)
	}
	for _, p := range a.products {
		// Each factor moves to value + t·slope + t²·rest; multiply these out.
		l, l1, l2 := expand(p.left, x[p.i], d[p.i], t)
		r, r1, r2 := expand(p.right, x[p.j], d[p.j], t)
		rest += l*r2 + l2*r + (l1+t*l2)*(r1+t*r2)
	}
	return linalg.Dot(grad, d), rest
}

func expand(phi profile, x, speed, t float64) (value, slope, rest float64) {
	value, slope, _ = phi.at(x)
	return value, slope * speed, speed * speed * phi.remainder(x, t*speed)
}

func (a *assembly) Constants(x0 []float64, deltaMax float64) Constants {
	c := a.global
	if bound := gradientBound(a.Value(x0)-c.Lower, c.Lg, deltaMax); bound < c.Bfg {
		c.Bfg = bound
	}
	return c
}
