package lab_test

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type run struct {
	Command, Status string
	Waiting, Won    bool
	States          []struct {
		X      []float64
		Radius float64
		Walk   int
		F      string `json:"f_text"`
	}
	Steps []struct {
		Good, Accepted bool
		Text           string
	}
	Picture struct {
		Captions []string
		Figure   struct{ Series []struct{ X, Y []float64 } }
	}
	Checks  []struct{ Verdict string }
	Figures []struct{ Series []struct{ Y []float64 } }
}

type many struct {
	Command string
	Ends    map[string]float64
	Paths   []struct {
		Label string
		Y     []float64
	}
	Figures []struct {
		Series []struct{ X, Y []float64 }
	}
}

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	base := serve(t)
	own := strings.TrimSuffix(base, "/")
	for _, c := range []struct {
		path    string
		headers []string
		want    int
	}{
		{"", nil, 200}, {"main.js", nil, 200}, {"api/run", []string{"Origin", own, "Sec-Fetch-Site", "same-origin"}, 200},
		{"", []string{"Host", "LocalHost:9"}, 200}, {"", []string{"Host", "[::1]"}, 200}, {"", []string{"Sec-Fetch-Site", "cross-site"}, 200},
		{"", []string{"Host", "other.example"}, 403}, {"api/run", []string{"Host", "localhost.other.example"}, 403}, {"", []string{"Host", "192.0.2.1"}, 403},
		{"api/run", []string{"Origin", "http://other.example"}, 403}, {"api/run", []string{"Origin", "null"}, 403},
		{"api/run", []string{"Sec-Fetch-Site", "cross-site"}, 403}, {"api/run", []string{"Sec-Fetch-Site", "same-site"}, 403},
		{"server.go", nil, 404}, {"api/other", nil, 404}, {"api/run/other.csv", nil, 404}, {"api/many/trace.csv?runs=1", nil, 404},
	} {
		status, _ := get(t, base+c.path, c.headers...)
		assert.Equal(t, c.want, status, c)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	base := serve(t)
	for query, cause := range map[string]string{
		"run?data=table.csv": "no setting", "run?command=f": "no setting", "run?model-command=f": "no setting", "many?picture=coin": "unknown picture",
		"run?out=here": "no setting", "run?gama=2": "did you mean gamma",
		"many?sabotage=float64": "no setting", "run?problem=logistic": "unknown problem", "run?model=l1": "unknown model",
		"run?iterations=4001": "1 to 4000", "many?runs=5001": "5000 runs", "many?runs=2001": "4000000 iterations", "many?runs=0": "from 1",
		"run?objective=x11": "2 to 10 variables", "run?x0=" + strings.Repeat("1,", 11): "up to 10 variables", "run?x0=1": "2 to 10 variables",
		"run?objective=" + strings.Repeat("x*", 1000) + "x": "2000 bytes", "run?objective=log(x)": "finite at x0",
		"run?p=0,5": "ambiguous", "run?gamma=1,5": "one value", "run?p=2": "[0, 1]", "run?p=1&p=0": "twice", "run?p=%zz": "cannot be read",
		"run?check=lemma-5.4": "not about Algorithm 3.1", "run?window=1,1,0": "half the width", "run?epsilon=0": "positive",
		"adversary?problem=valley": "2 variables", "adversary?aims=up": "not a number",
	} {
		status, body := get(t, base+"api/"+query)
		assert.Equal(t, http.StatusBadRequest, status, query)
		assert.Contains(t, body, cause, query)
	}
}

// More heavy requests are dropped than there are turns. If their work went on, each would keep its turn
// until its time limit, and the last request would be refused.
func TestADroppedRequestGivesUpItsTurn(t *testing.T) {
	base := serve(t)
	heavy := base + "api/curve?tol=0&algorithm=5.1&bad=sideways&objective=" + url.QueryEscape("sin(x1*x2*x3*x4*x5)*cos(x6*x7*x8*x9*x10)") + "&x0=" + strings.Repeat("1,", 10)
	for range 12 {
		ctx, drop := context.WithTimeout(t.Context(), 30*time.Millisecond)
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, heavy, nil)
		require.NoError(t, err)
		if response, err := http.DefaultClient.Do(request); !assert.ErrorIs(t, err, context.DeadlineExceeded) {
			require.NoError(t, response.Body.Close())
		}
		drop()
	}
	ctx, stop := context.WithTimeout(t.Context(), 15*time.Second)
	defer stop()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, base+"api/run", nil)
	require.NoError(t, err)
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	assert.NoError(t, response.Body.Close())
	assert.Equal(t, http.StatusOK, response.StatusCode)
}

func TestEachAnswerIsThatOfItsCommand(t *testing.T) {
	base := serve(t) + "api/"
	for route, query := range map[string]string{
		"run": "problem=rosenbrock&algorithm=4.1&bad=random&sabotage=restart&check=lemma-3.2&seed=4", "adversary": "aims=10,200,45&p=0.5&objective=x^2%2By^4&x0=2,1",
	} {
		_, trace := get(t, base+route+"/trace.csv?"+query)
		assert.Equal(t, command(t, fetch[run](t, base+route+"?"+query).Command+" --trace -"), trace, route)
	}
	curve := fetch[many](t, base+"curve?runs=50&gamma=3&p=0.123")
	cells, line := decode[sweepDocument](t, command(t, curve.Command+" --json")).Cells, curve.Figures[0].Series[2]
	require.Len(t, line.X, len(cells))
	for i, cell := range cells {
		assert.Equal(t, []float64{cell.P, cell.Converged / 50}, []float64{line.X[i], line.Y[i]})
	}
}

func TestTheGameWaitsForEachBadModel(t *testing.T) {
	base := serve(t) + "api/adversary?p=0.3&delta0=0.001&aims="
	for turns, aims := range []string{"", "45", "45,225", "45,225,135"} {
		game := fetch[run](t, base+aims)
		require.True(t, game.Waiting)
		accepted := []bool{}
		for _, step := range game.Steps {
			if !step.Good {
				accepted = append(accepted, step.Accepted)
			}
		}
		assert.Equal(t, []bool{false, true, false}[:turns], accepted) // uphill, downhill, along the contour
		assert.False(t, game.Won)
	}
}

func TestNarrationNamesTheRuleThatDecided(t *testing.T) {
	base := serve(t) + "api/run?iterations=1&tol=0&"
	for query, want := range map[string]string{
		"p=1":                                    "Good model. f fell: ρ = 0.965 ≥ η₁ = 0.1, so the step is accepted. ‖g‖ = 14.1 ≥ η₂δ = 1, so the radius grows to 2.",
		"p=0":                                    "Bad model. f would rise: ρ = −1.04 is below η₁ = 0.1, so the step is rejected and the radius shrinks to 0.5.",
		"p=1&eta1=0.99":                          "f would fall by too little",
		"p=0&bad=zero":                           "It promises no decrease",
		"p=1&delta-max=1":                        "the radius stays at its largest, 1.",
		"p=1&x0=0.9999,0":                        "But ‖g‖ = 0.9999 is below η₂δ = 1, so the radius shrinks",
		"p=1&eta2=20&algorithm=storm":            "≥ η₁ = 0.1. But ‖g‖ = 14.1 is below η₂δ = 20, so the step is rejected and the radius shrinks",
		"p=1&eta2=20&algorithm=4.1":              "lies between η₃δ and η₂δ = 20, so the radius stays at 1.",
		"p=1&eta2=80&algorithm=4.1":              "is below η₃δ = 20, so the radius shrinks",
		"p=1&algorithm=5.1&problem=saddle":       "τᵐ = 1 ≥ η₂δ = 1",
		"p=1&objective=x-log(x)&x0=3,0&delta0=9": "f has no finite value at the trial point",
		"p=1&sabotage=no-growth":                 "By the rules the step is accepted and the radius becomes 2. Under the sabotage it is accepted and the radius becomes 1.",
		"p=0&delta0=1e-305":                      "shrinks to 5.00e−306",
	} {
		assert.Contains(t, fetch[run](t, base+query).Steps[0].Text, want, query)
	}
}

func TestTheTheoremIsDrawnOnlyWhereItApplies(t *testing.T) {
	base := serve(t) + "api/curve?runs=1&iterations=10&"
	for query, applies := range map[string]bool{
		"": true, "algorithm=5.1&bad=huge": true, "bad=huge": false, "problem=slope": false, "objective=x^2": false, "algorithm=5.1&model=linear": false,
	} {
		_, body := get(t, base+query)
		assert.Equal(t, applies, strings.Contains(body, "by the theorem"), query)
		assert.Equal(t, !applies, strings.Contains(body, "No theorem is drawn"), query)
	}
}

// Far below any useful radius the runs are free walks, so the fan must lie on the theory that is drawn over it.
func TestTheFanFollowsItsTheory(t *testing.T) {
	series := fetch[many](t, serve(t)+"api/many?p=0.55&delta0=1e-100&iterations=512").Figures[0].Series
	// The median of 1,000 walks of 512 steps has a standard error of 0.9 levels, or 0.27 decades.
	assert.InDeltaSlice(t, series[2].Y, series[0].Y, 1.9)
	assert.Greater(t, series[0].Y[len(series[0].Y)-1], -90.0)
}

func FuzzQuery(f *testing.F) {
	for _, seed := range []string{
		"objective=1/x&x0=1,1", "objective=exp(x*y)&x0=26,26&tol=0", "problem=xy2&algorithm=5.1&bad=invent", "delta0=1e300&delta-max=1e308&sabotage=accept-uphill",
		"window=1e199,0,1e199", "x0=1e-300,0&gamma=1e300&tails=1&epsilon=1e-300", "objective=-exp(x^2)&x0=1,0&sabotage=long-step&check=lemma-3.1",
		"picture=slice&p=0&bad=zero", "picture=slice&x0=0,0", "picture=slice&delta0=1e300&delta-max=1e308", "picture=slice&objective=-exp(x^2)&x0=26,0",
		"picture=travel&problem=slope", "picture=radius&gamma=1e300", "picture=coin&p=0.01&delta0=1e-9",
	} {
		f.Add(seed)
	}
	base := serve(f)
	f.Fuzz(func(t *testing.T, query string) {
		values, _ := url.ParseQuery(query) // what cannot be read is dropped
		values.Set("iterations", "40")
		if status, body := get(t, base+"api/run?"+values.Encode()); len(query) < 10_000 {
			assert.Contains(t, []int{http.StatusOK, http.StatusBadRequest}, status, body)
		}
	})
}
