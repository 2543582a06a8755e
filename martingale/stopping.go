package martingale

import "slices"

// StoppingRule decides from X₀ … X_k whether to stop at k. It cannot see the future,
// which is what makes the first such k a stopping time.
type StoppingRule func(past Path) bool

// Reaches stops when the path is at or above the level.
func Reaches(level float64) StoppingRule {
	return func(past Path) bool { return past[len(past)-1] >= level }
}

// Leaves stops when the path is outside the open interval (low, high).
func Leaves(low, high float64) StoppingRule {
	return func(past Path) bool { x := past[len(past)-1]; return x <= low || x >= high }
}

// Time returns the first k at which the rule stops. If it does not stop on this path,
// the time is censored: the result is the last k and false.
func (stop StoppingRule) Time(x Path) (k int, stopped bool) {
	for k := range x {
		if stop(x[:k+1]) {
			return k, true
		}
	}
	return len(x) - 1, false
}

// Stopped returns the process X_{k∧T}, which stays where the rule stopped it.
func (stop StoppingRule) Stopped(x Path) Path {
	t, _ := stop.Time(x)
	stopped := slices.Clone(x)
	for k := t + 1; k < len(x); k++ {
		stopped[k] = x[t]
	}
	return stopped
}

// Rung is a time at which a path sets a record.
type Rung struct {
	Epoch  int
	Height float64 // X at the epoch, less X₀
}

// Ladder returns the strict ascending ladder: each time that x passes all its earlier values.
func Ladder(x Path) []Rung {
	var rungs []Rung
	best := 0.0
	for k, v := range x {
		if v-x[0] > best {
			best = v - x[0]
			rungs = append(rungs, Rung{k, best})
		}
	}
	return rungs
}

// Excursion is a stretch that a path spends below its running maximum.
type Excursion struct {
	Start, End int     // the last time at the maximum, and the first time back at or above it
	Depth      float64 // the greatest distance below the maximum
	Complete   bool    // false if the path ends first; End is then its last time
}

// Excursions returns the excursions of x below its running maximum, in order.
func Excursions(x Path) []Excursion {
	var all []Excursion
	open := Excursion{}
	for k, v := range x {
		open.End = k
		if depth := x[open.Start] - v; depth > 0 {
			open.Depth = max(open.Depth, depth)
			continue
		}
		if open.Depth > 0 {
			open.Complete = true
			all = append(all, open)
		}
		open = Excursion{Start: k}
	}
	if open.Depth > 0 {
		all = append(all, open)
	}
	return all
}
