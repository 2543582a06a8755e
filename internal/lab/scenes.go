package lab

// scene is a view with settings and a text. TestScenesShowWhatTheySay lists the outcomes that
// are tested on many seeds.
type scene struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Query is the scene as a part of the page's address.
	Query string `json:"query"`
	Text  string `json:"text"`
	Tries []try  `json:"tries"`
}

// try is a change to a scene's settings, with what to expect of it.
type try struct {
	Label string `json:"label"`
	Query string `json:"query"`
	Text  string `json:"text"`
}

func scenes() []scene {
	return []scene{
		{"start", "The whole method", "view=run&speed=1",
			"The method looks for the bottom of a bowl. It never sees the true slope, only a model, which it trusts within a radius δ. A coin makes " +
				"the model good with probability p. The method steps where the model points and compares: ρ is the real decrease over the promised one. " +
				"Failure halves δ. Success doubles it, unless the model is nearly flat.",
			[]try{
				{"Only good models", "p=1", "Now no model lies. The radius still shrinks near the bottom, where a long step would overshoot."},
				{"A curved valley", "problem=rosenbrock&model=taylor&solver=exact&speed=3", "Rosenbrock's function, with models that know the curvature. Click the map to start elsewhere."},
			}},
		{"radius", "The radius always falls", "view=run&p=0.9&tol=0&iterations=120&speed=10&check=lemma-3.1",
			"Nine models in ten are good, so the walk W climbs. The radius falls all the same. It may grow only after a step that lowers f by a " +
				"multiple of δ², and f has only so much to give. So δ → 0 on every path, whatever the models do (Lemma 3.1).",
			[]try{
				{"Mostly bad models", "p=0.2", "The radius falls here too, but the gradient does not. A small radius is no sign of success."},
			}},
		{"walk", "The walk", "view=run&p=0.6&delta0=1e-9&iterations=1000&speed=10",
			"We start with a tiny radius. On so small a scale f is a straight slope: a good model always succeeds and doubles δ, and a bad one at " +
				"worst halves it. So log δ moves in step with W, the count of good less bad models. For p > ½ that walk drifts up, and δ cannot stay " +
				"small while there is a slope. But δ must fall, so the slope must vanish.",
			[]try{
				{"A fair coin", "p=0.5&iterations=4000&speed=100", "At p = ½ the walk has no drift. It still reaches every level in the end, though often after this horizon."},
				{"A losing coin", "p=0.4&speed=30", "The walk drifts down and takes the radius with it. The steps add up to almost nothing, and the run stalls on the slope."},
			}},
		{"threshold", "Below ½", "view=many&p=0.45&delta0=1e-6",
			"Here are a thousand runs that start with a tiny radius. Below ½ the walk drifts down, so the steps shrink geometrically and add up to a " +
				"finite distance: nearly always too short to reach the bottom, however long we wait. Drag p across ½ and watch the fan of radii turn upwards.",
			[]try{
				{"p = 0.48", "p=0.48", "Most runs are sinking. So close to ½, it takes a far longer horizon to call them stalled with certainty."},
				{"p = ½", "p=0.5", "No run stalls, but many are still undecided at the horizon: a fair walk can stay low for very long."},
				{"p = 0.55", "p=0.55", "The radii climb until the steps matter. Then the runs converge, and the radii follow the slope down."},
				{"A large first radius", "delta0=1", "Now a lucky start can reach the bottom before the walk sinks. Below ½ convergence is possible, but not certain."},
				{"A mild adversary", "p=0.3&bad=random", "A random direction is downhill half the time. Against it far less than ½ is enough: ½ is for the worst case."},
			}},
		{"adversary", "Be the adversary", "view=adversary&p=0.6&speed=3",
			"Whenever the coin comes up bad, you choose where the model points. Try to keep the method from reaching the bottom. " +
				"Can any strategy win at p = 0.6?",
			[]try{
				{"Play at p = 0.35", "p=0.35", "Now the coin is on your side. Have every step of yours rejected, and you will nearly always win."},
				{"Play at p = 0.45", "p=0.45", "A close game. The method may get home on early luck. If it does not, your proof takes about a thousand iterations."},
			}},
		{"lim", "liminf against lim", "view=run&problem=rosenbrock&bad=random&p=0.6&tol=0&iterations=4000&tails=true&speed=100",
			"In this valley the gradient gets small and then jumps up again. The liminf theorem (4.2) says that its least value so far tends to 0. " +
				"The lim theorem (4.3) says more: so does its greatest value from here on. A jump takes a step of some length, and the radii that are " +
				"spent on steep ground have a finite sum. So the jumps must die out.",
			[]try{{"With curvature", "model=taylor&solver=exact&tol=1e-6&speed=10", "Better models bring both lines down much sooner."}}},
		{"saddle", "Leaving a saddle", "view=run&problem=saddle&algorithm=5.1&delta0=0.1&window=0,0,4&speed=3",
			"From here the gradient leads straight to a saddle at the origin. Algorithm 5.1 also looks at curvature. Its measure τ stays large " +
				"wherever f curves down, so it leaves sideways and finds a true minimizer, where f = −2.",
			[]try{{"First order only", "algorithm=3.1&model=taylor", "Algorithm 3.1 ends on the saddle, where f = 0 and the gradient vanishes. That is all that it promises."}}},
		{"valley", "The conjecture's valley", "view=run&problem=valley&algorithm=5.1&bad=sideways&p=0.5&delta0=2^-10&delta-max=1&tol=0&iterations=50&epsilon=0.05&window=0,0,0.25&speed=1",
			"Along the x axis the gradient is almost 0. For x > 0 that line is a valley floor, and for x < 0 a ridge. The adversary has its sideways " +
				"steps accepted, and in most runs carries the iterate onto the ridge: τ was below ε and rises past 2ε. Conjecture 5.1 says that this " +
				"cannot go on happening for ever at p ≥ ½. This project has a proof of that, which Coq has checked and no person has refereed.",
			[]try{
				{"p = 0.9", "p=0.9", "Good models soon use up the decrease in z (which is not drawn) that pays for sideways steps, so most runs never cross. Try other seeds."},
				{"Rejected bad models", "bad=worst", "An adversary that only wastes iterations never moves the iterate along the valley."},
				{"The whole path", "window=", "Once on the ridge, a good model finds the negative curvature and the run leaves downhill."},
			}},
		{
			ID:    "swings",
			Title: "Swings far below ½",
			Query: "view=run&problem=ramp&algorithm=5.1&bad=throttle&p=0.1&gamma=1.1&delta0=0.01&delta-max=1&tol=0" +
				"&iterations=4000&epsilon=0.05&speed=100",
			Text: "The x axis slopes gently, and is a valley and a ridge in turn. While δ is small, following the slope " +
				"gains more than stepping off the ridge, even for a good model. This adversary keeps δ small and pushes " +
				"the run along, so τ swings again and again. Below p = 1/(1+γ) it can be made to swing for ever. Above " +
				"that, τ converges with probability 1.",
			Tries: []try{
				{
					Label: "p = 0.6",
					Query: "p=0.6&iterations=500&speed=30",
					Text:  "Good models soon raise the radius. The run steps off the first ridge, and the swings are over.",
				},
				{
					Label: "liminf and lim",
					Query: "tails=true",
					Text:  "The least value of τ so far stays small. Its greatest value from here on stays at 2 until the last swing.",
				},
			},
		},
		{"float", "The floating-point trap", "view=run&p=0.7&delta0=1e-18&sabotage=float64&iterations=400&speed=30",
			"This run is coded the obvious way, in plain float64. The radius starts where bad luck takes some runs at p = ½: so small that x + s rounds " +
				"to x. Every step then seems to gain nothing, and δ falls for ever while W climbs. It looks like a counterexample, and it is only rounding.",
			[]try{{"Do it properly", "sabotage=", "The same coins, with the decrease computed without cancellation. The radius follows the walk up and the run converges."}}},
		{"sabotage", "A sabotage", "view=run&delta0=0.1&sabotage=no-growth&check=coupling&iterations=80&speed=3",
			"Here the radius is never allowed to grow. With exact models that would do no harm. With random ones every bad model costs a level that is " +
				"never won back, and the run sticks although p = 0.75. A monitor checks the coupling of δ and W at each step, and catches the fault.",
			[]try{
				{"Repair it", "sabotage=", "The radius keeps up with the walk again, and the monitor finds nothing."},
				{"Drop the η₂ test", "sabotage=no-eta2&check=lemma-3.1&model=taylor&problem=rosenbrock&solver=exact",
					"Now the radius grows after any success, however little f fell. It no longer has to tend to 0."},
			}},
	}
}
