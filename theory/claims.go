package theory

// Claims returns the built-in claims, in the order of the paper: first order, the laws that
// follow from the walk, second order, and the conjecture.
func Claims() []Claim {
	return []Claim{
		algorithm31(), rhoAtAnyDepth(), assumption31(), assumption32(), assumption33(), definition31(), definition32(),
		lemma31(), lemma32(), walkDrift(), theorem41(), coupling(), theorem42(), lemma41(), lemma42(), ascentPairs(), theorem43(),
		failureBelowHalf(), theorem41Fails(), lemma41Fails(), unconditionalCoin(),

		ruin(), climbTime(), climbTail(), travelMean(), travelTail(), thresholdUnequal(), thresholdRandom(), complexity(), blowUp(),

		algorithm51(), assumption51(), assumption52(), definition51(), definition52(),
		lemma51(), lemma52(), lemma53(), lemma54(), lemma55(), coupling51(), theorem51(), gradient51(), saddle(), theorem51Fails(),

		conjectureStep1(), conjectureStep2(), conjectureStep3(), conjectureStep4(), conjecture51(),
	}
}
