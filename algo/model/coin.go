package model

// A Coin gives the probability of heads at this iteration, given the past. It meets
// Definition 3.2 if that is never below p.
type Coin interface {
	Chance(p float64, at *Site) float64
}

// Independent shows heads with probability p, whatever has happened.
type Independent struct{}

// Chance implements [Coin].
func (Independent) Chance(p float64, _ *Site) float64 { return p }

// Bursty shows heads in streaks: after heads its chance is halfway between p and 1,
// otherwise p. It meets Definition 3.2, and its long-run share is 2p/(1+p).
type Bursty struct{}

// Chance implements [Coin].
func (Bursty) Chance(p float64, at *Site) float64 {
	if at.Last == Heads {
		return (1 + p) / 2
	}
	return p
}

// Adaptive spends its bad luck where it hurts. While η₂δ exceeds the stationarity
// measure, a good model cannot enlarge the radius either, and it shows heads for
// certain; elsewhere its chance is p. It meets Definition 3.2.
type Adaptive struct {
	Eta2        float64 // the η₂ of the method
	SecondOrder bool    // measure by τ, not ‖∇f‖
}

// Chance implements [Coin].
func (a Adaptive) Chance(p float64, at *Site) float64 {
	measure := at.Point.GradNorm
	if a.SecondOrder {
		measure = at.Point.Tau()
	}
	if at.Radius.Scale(a.Eta2).Exceeds(measure) {
		return 1
	}
	return p
}
