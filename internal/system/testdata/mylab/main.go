package main

import "github.com/trustwalk/trustwalk"

func main() {
	trustwalk.Main(
		trustwalk.Problem("catenary", "cosh x", catenary{}, 2.3),
		trustwalk.Model("sign", "the signs of the partial derivatives", sign{}),
		trustwalk.Adversary("blind", "the zero model", blind{}),
		trustwalk.Coin("even-steps", "heads for certain at even k", evenSteps{}),
		trustwalk.Rule("bold", "grows after every success", bold),
		trustwalk.Claim(monotone()),
	)
}
