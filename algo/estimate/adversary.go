package estimate

// An Adversary decides which way bad estimates push the verdict on a step.
type Adversary interface {
	// Favours reports whether it wants the step to look good.
	Favours(at *Site) bool
}

// Reject makes every step look bad.
type Reject struct{}

// Favours implements [Adversary].
func (Reject) Favours(*Site) bool { return false }

// Deceive makes a step look bad if the true ρ is at least η₁, and good if it is not.
type Deceive struct{}

// Favours implements [Adversary].
func (Deceive) Favours(at *Site) bool { return at.Rho < at.Eta1 }

// Random makes a step look good or bad with equal chances.
type Random struct{}

// Favours implements [Adversary].
func (Random) Favours(at *Site) bool { return at.Rand().IntN(2) == 0 }
