package lab

// openingScenes add one idea at a time.
func openingScenes() []scene {
	return []scene{
		{
			ID:    "model",
			Title: "A model, and a radius",
			Query: "view=run&picture=slice&p=1&iterations=1&delta0=8&delta-max=64&eta2=0.1",
			Text: "We want the bottom of a function f, and all we have is a model of it. We trust the model within a " +
				"radius δ, and step to its lowest point there. If f falls by at least a tenth of what the model promised, " +
				"we take the step and double δ. If not, we stay and halve δ. Drag δ: when does a good model fail?",
			Tries: []try{{
				Label: "A bad model",
				Query: "p=0",
				Text:  "This model points uphill. Its step fails at every radius, and costs nothing but a halving of δ.",
			}},
		},
		{
			ID:    "coin",
			Title: "A coin, and its walk",
			Query: "view=run&picture=coin&p=0.6&tol=0&iterations=60&delta0=1e-30&speed=10",
			Text: "Each model is good with probability p, as if a coin were tossed for it. Forget f for a moment, and " +
				"count: one up for a good model, one down for a bad one. The count W is a random walk. Drag p: where " +
				"does the walk turn from sinking to climbing?",
			Tries: []try{},
		},
		{
			ID:    "levels",
			Title: "The radius is that walk",
			Query: "view=run&picture=radius&p=0.65&delta0=1e-6&iterations=400&speed=30",
			Text: "Now run the method, from a tiny radius. On so small a scale f is a straight slope, so every good model " +
				"doubles δ and every bad one here halves it. On a logarithmic axis the radius is the coin's walk. It " +
				"leaves the walk only when it is large enough to reach for the bottom.",
			Tries: []try{},
		},
		{
			ID:    "distance",
			Title: "Steps that add up",
			Query: "view=run&picture=travel&p=0.35&delta0=1e-3&tol=0&iterations=150&speed=30",
			Text: "No step is longer than δ. If the walk sinks, the steps dwindle as ½, ¼, ⅛, … do, and even infinitely " +
				"many add up to a finite distance. If that is less than the way to the bottom, no waiting helps. Drag p " +
				"until the steps carry the method all the way.",
			Tries: []try{},
		},
		{
			ID:    "half",
			Title: "The threshold is ½",
			Query: "view=many&picture=curve&p=0.45&delta0=1e-6&runs=200",
			Text: "One run may be lucky, so here are 200 at each p. Above ½ the walk climbs, a small radius recovers, and " +
				"the runs reach the bottom. Below ½ it sinks, and most stop short. At ½ itself every run gets there in " +
				"the end, but that can take very long. The next scenes show the whole method at work.",
			Tries: []try{},
		},
	}
}
