package model

// Throttle keeps the iterates moving downhill while it keeps the radius small. It offers the true
// linear model if δ < Ratio·‖∇f‖, so that the step is accepted and the radius grows, and the zero
// model if not. With Ratio = γ⁻ᵐ, the good models must raise the radius by m levels on their own
// before it reaches ‖∇f‖. Until then the Cauchy step beats a step along a negative curvature of
// order 1, so even good models follow a sloping valley through its negative curvature.
type Throttle struct {
	Ratio float64
}

// Mislead implements [Adversary].
func (t Throttle) Mislead(good Model, at *Site) Model { return modelOf(t.mislead(good.G, good.H, at)) }

func (t Throttle) mislead(_, _ []float64, at *Site) (g, h []float64) {
	if at.Radius.Below(t.Ratio * at.Point.GradNorm) {
		return at.Point.Grad, nil
	}
	return at.Vector(), nil
}
