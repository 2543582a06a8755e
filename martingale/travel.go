package martingale

import "math"

// Travel describes the distance D = Σ δ_k·1{step k is up} covered by a geometric walk:
// δ₀ = 1, and δ is multiplied by Gamma with probability P and divided by it otherwise.
// D is finite almost surely when P < ½. For another δ₀, scale D by it.
type Travel struct {
	P     float64 // in (0, ½)
	Gamma float64 // greater than 1
}

// Mean returns E[D] = p/(1 − pγ − q/γ), which is +Inf unless p < 1/(1+γ).
func (t Travel) Mean() float64 {
	if t.P >= 1/(1+t.Gamma) {
		return math.Inf(1)
	}
	return t.P / (1 - t.moment(1))
}

// Exponent returns α = log_γ(q/p). P(D > x) falls as x^(−α), up to a bounded
// log-periodic factor, and E[Dʳ] is finite exactly for r < α. The variance is thus
// finite for p < 1/(1+γ²).
func (t Travel) Exponent() float64 { return math.Log((1-t.P)/t.P) / math.Log(t.Gamma) }

// moment returns E[δ₁ʳ].
func (t Travel) moment(r float64) float64 {
	return t.P*math.Pow(t.Gamma, r) + (1-t.P)*math.Pow(t.Gamma, -r)
}

// momentBound bounds E[Dʳ] for r < α: by subadditivity up to r = 1, and by Minkowski's inequality beyond.
func (t Travel) momentBound(r float64) float64 {
	q := max(r, 1)
	return math.Pow(1-math.Pow(t.moment(r), 1/q), -q)
}

// markov bounds P(D > x) by the moment of order r < α.
func (t Travel) markov(r, x float64) float64 { return min(1, math.Pow(x, -r)*t.momentBound(r)) }

// Beyond returns a distance that D exceeds with probability at most risk, by Markov's inequality
// for the best moment of D. It is +Inf where that distance is beyond float64.
func (t Travel) Beyond(risk float64) float64 {
	least := math.Inf(1)
	for share := 0.01; share < 1; share += 0.01 {
		r := share * t.Exponent()
		least = min(least, math.Pow(t.momentBound(r)/risk, 1/r))
	}
	return least
}

// TravelLaw encloses the distribution of a [Travel].
type TravelLaw struct {
	travel    Travel
	low, high []float64 // bounds on P(D > x) at the nodes
}

// The nodes are x = γ^(i/perLevel − levelsBelow), for i = 0 … nodes−1.
const (
	perLevel    = 512
	levelsBelow = 16
	levelsAbove = 56
	nodes       = (levelsBelow+levelsAbove)*perLevel + 1
)

// Law solves S(x) = p·S((x−1)/γ) + q·S(γx) for S(x) = P(D > x), by iterating on a grid
// from below and from above and rounding outwards. Every iterate is an enclosure. It is
// about one per cent wide for γ = 2 and p ≤ 0.4, and widens as p nears ½ or γ nears 1.
func (t Travel) Law() TravelLaw {
	l := TravelLaw{t, make([]float64, nodes), make([]float64, nodes)}
	afterUp := make([]int, nodes)
	for i := range nodes {
		afterUp[i] = l.index((l.node(i) - 1) / t.Gamma)
		l.high[i] = l.farTail(l.node(i))
	}
	for range 400 {
		for i := range nodes - perLevel {
			low, high := l.between(afterUp[i])
			if l.atMostOne(i) {
				low = 1
			}
			l.low[i] = t.P*low + (1-t.P)*l.low[i+perLevel]
			l.high[i] = min(l.high[i], t.P*high+(1-t.P)*l.high[i+perLevel])
		}
	}
	return l
}

func (l TravelLaw) farTail(x float64) float64 { return l.travel.markov(0.9*l.travel.Exponent(), x) }

// atMostOne reports whether node i is at most 1, so that one step up passes it for certain.
func (TravelLaw) atMostOne(i int) bool { return i <= levelsBelow*perLevel }

func (l TravelLaw) node(i int) float64 {
	return math.Pow(l.travel.Gamma, float64(i)/perLevel-levelsBelow)
}

// index returns the last node at or below x, or −1.
func (l TravelLaw) index(x float64) int {
	if x < l.node(0) {
		return -1
	}
	return int(min((math.Log(x)/math.Log(l.travel.Gamma)+levelsBelow)*perLevel, nodes-1))
}

// between bounds S on the cell from node i to node i+1.
func (l TravelLaw) between(i int) (low, high float64) {
	switch i {
	case -1:
		return l.low[0], 1
	case nodes - 1:
		return 0, l.high[i]
	}
	return l.low[i+1], l.high[i]
}

// Tail encloses P(D > x).
func (l TravelLaw) Tail(x float64) (low, high float64) { return l.between(l.index(x)) }

// Excess encloses E[max{D − x, 0}], for x ≥ 0. The upper bound is +Inf for α ≤ 1.12.
func (l TravelLaw) Excess(x float64) (low, high float64) {
	for i := l.index(x); i < nodes-1; i++ {
		lo, hi := l.between(i)
		width := l.node(i+1) - x
		low, high, x = low+lo*width, high+hi*width, l.node(i+1)
	}
	r := 0.9 * l.travel.Exponent()
	if l.travel.Exponent() <= 1.12 || l.farTail(x) == 1 {
		return low, math.Inf(1)
	}
	return low, high + l.farTail(x)*x/(r-1)
}
