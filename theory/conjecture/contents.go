package conjecture

import "github.com/trustwalk/trustwalk/theory/claim"

// Claims returns the conjecture, then the parts of this project's two proofs of it, and then what is left of
// them below p = ½. The proofs are in docs/conjecture.md.
func Claims() claim.Group {
	return claim.NewGroup("conjecture", "Conjecture 5.1",
		conjecture51(),
		bounds(),
		submartingale(),
		step1(),
		step2(),
		step3(),
		step4(),
		step3Fails(),
		throttleLaw(),
	)
}
