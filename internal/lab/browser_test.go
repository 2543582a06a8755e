//go:build browser

package lab_test

import (
	"flag"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/lab"
)

var (
	screenshots = flag.String("screenshots", "", "a folder for a picture of every scene")
	pictures    = flag.Bool("pictures", false, "write the pictures of the README again")
)

func (b *tab) number(selector string) float64 {
	b.Helper()
	x, err := strconv.ParseFloat(strings.ReplaceAll(b.text(selector), "−", "-"), 64)
	require.NoError(b, err)
	return x
}

// agrees holds the numbers on the page against those of the command that it shows.
func (b *tab) agrees() {
	b.Helper()
	require.False(b, b.visible("#error"), b.text("#error"))
	if b.visible("#many") {
		cell := decode[sweepDocument](b, command(b.T, b.text("#command-many")+" --json")).Cells[0]
		assert.Equal(b, []float64{cell.P, cell.Converged, cell.Stalled, cell.Censored},
			[]float64{b.number("#p-value"), b.number("#count-converged"), b.number("#count-stalled"), b.number("#count-censored")})
		return
	}
	b.toTheEnd()
	want := decode[struct {
		Status                       string
		Iterations, Walk, F, Measure float64
		Radius                       float64 `json:"log10_radius"`
		Checks                       []struct{ Verdict string }
	}](b, command(b.T, b.text("#offers pre")+" --json"))
	assert.Equal(b, want.Status, b.text("#status"))
	assert.Equal(b, []float64{want.Iterations, want.Walk}, []float64{b.number("#k"), b.number("#w")})
	for selector, value := range map[string]float64{"#f": want.F, "#measure-value": want.Measure, "#radius": math.Pow(10, want.Radius)} {
		assert.InDelta(b, value, b.number(selector), 0.005*math.Abs(value), selector) // three digits are shown
	}
	for _, check := range want.Checks {
		assert.Contains(b, b.text("#checks"), check.Verdict)
	}
}

// tour goes from the first scene through every scene and try, holds each against its command, and calls look.
func (b *tab) tour(look func(scene string, try int)) {
	b.Helper()
	reply, err := lab.Answer(b.Context(), "catalog", "")
	require.NoError(b, err)
	for _, scene := range decode[catalog](b, string(reply.Body)).Scenes {
		require.Equal(b, scene.ID, eval[string](b, `$("#scene").value`))
		for try := range len(scene.Tries) + 1 {
			if try > 0 {
				b.click(fmt.Sprint("#try-", try))
			}
			b.agrees()
			assert.Equal(b, try > 0, b.text("#try-text") != "", scene.ID)
			look(scene.ID, try)
		}
		b.click("#next-scene")
	}
}

func TestBrowserEveryScene(t *testing.T) {
	for device, size := range map[string][2]int64{"desktop": {1366, 768}, "phone": {375, 740}} {
		t.Run(device, func(t *testing.T) {
			b := openTab(t, size[0], size[1])
			b.visit("")
			b.tour(func(scene string, try int) {
				assert.LessOrEqual(t, eval[int](b, `document.documentElement.scrollWidth`), int(size[0]), "%s scrolls sideways", scene)
				if *screenshots != "" {
					b.photograph(filepath.Join(*screenshots, fmt.Sprintf("%s-%s-%d.png", device, scene, try)), true)
				}
			})
		})
	}
}

func TestBrowserOpeningShowsOnePictureAndTwoControls(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("")
	const count = `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).length`
	for range 5 {
		assert.Equal(t, 1, eval[int](b, count, "main figure"))
		assert.Contains(t, []int{1, 2}, eval[int](b, count, "main :is(input, select, summary, button:not(#try-0))"))
		b.click("#next-scene")
	}
	b.visit("scene=model")
	assert.Contains(t, b.text("#picture-caption"), "accepted, and δ goes from 8 to 16")
	b.set("#delta", "28")
	assert.Contains(t, b.text("#picture-caption"), "rejected, and δ goes from 28 to 14")
	b.visit("scene=coin")
	b.set("#p", "1")
	assert.Contains(t, b.text("#picture-caption"), "60 good and 0 bad")
	b.click("#toss")
	assert.Contains(t, b.text("#command-run"), "--seed 2")
	b.click("[data-view=run]")
	assert.True(t, b.visible("#map"))
}

func TestBrowserTheChartIsLargeAndNearItsSlider(t *testing.T) {
	const height = `$(%q).getBoundingClientRect().height`
	b := openTab(t, 1366, 768)
	b.visit("scene=walk")
	assert.Greater(t, eval[float64](b, height, "#walk .plot"), 350.0)
	b.do(chromedp.EmulateViewport(375, 667))
	for scene, chart := range map[string]string{"coin": "#picture", "half": "#curve", "walk": "#walk", "threshold": "#fan"} {
		b.visit("scene=" + scene)
		span := eval[float64](b, `$(%q).getBoundingClientRect().bottom - $("#p").getBoundingClientRect().top`, chart+" .plot")
		assert.InDelta(t, 350, span, 200, "%s: the slider and the chart must share a phone's screen", scene)
	}
}

func TestBrowserNamesTheDottedArrowOnlyWhereItIsApart(t *testing.T) {
	b := openTab(t, 1366, 768)
	for query, apart := range map[string]bool{"scene=start&k=3": false, "scene=start&try=2&k=22": true} {
		b.visit(query)
		assert.Equal(t, apart, strings.Contains(b.text("#closeup"), "dotted"), query)
		assert.Equal(t, apart, eval[bool](b, `$("#closeup .aside") !== null`), query)
	}
}

func TestBrowserPlaysStepsAndScrubsByKeyboard(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("view=run&seed=5&k=0")
	assert.Contains(t, b.text("#narration"), "The start")
	rows := strings.Split(command(t, b.text("#command-run")+" --trace -"), "\n")[1:]
	for k := range 12 {
		b.press("body", kb.ArrowRight)
		row := strings.Split(rows[k], ",")
		assert.Regexp(t, fmt.Sprintf(`(?i)^From k = %d to \d+: %s model.*%s`, k, row[2], map[string]string{"true": "accepted", "false": "rejected"}[row[4]]), b.text("#narration"))
		assert.Equal(t, row[3], strings.ReplaceAll(b.text("#w"), "−", "-"))
	}
	b.press("body", kb.ArrowLeft)
	b.press("#scrub", kb.ArrowLeft)
	assert.Equal(t, "10", b.text("#k"))
	assert.False(t, b.visible("#ending"))

	b.set("#speed", "1")
	b.press("body", " ")
	assert.Equal(t, "Pause", b.text("#play"))
	b.press("#play", kb.Enter)
	assert.Equal(t, "Play", b.text("#play"))
	b.set("#speed", "100")
	b.click("#play")
	b.await(`$("#play").textContent === "Replay"`)
	assert.True(t, b.visible("#ending"))
}

func TestBrowserAddressHoldsTheWholeState(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("scene=start")
	b.set("#setting-objective", "(x−1)² + 5·(y−x²)²")
	for field, value := range map[string]string{"algorithm": "4.1", "bad": "random", "gamma": "3/2", "eta1": "25%", "eta2": "0.5", "seed": "9"} {
		b.set("#setting-"+field, value)
	}
	b.set("#p", "0.8")
	b.clickAt("#map", 0.25, 0.25)
	b.click("#zoom-out")
	b.agrees()
	assert.Regexp(t, `--x0 \S+ --algorithm 4.1 --bad random --gamma 1.5 --eta1 0.25 --eta2 0.5 .*--p 0.8 --seed 9`, b.text("#command-run"))
	b.set("#scrub", "7")
	b.await(`location.search.includes("k=7")`)
	const state = `[$("#narration").textContent, $("#offers").textContent, $("#map").innerHTML, $("#setting-eta1").value, $("#scene").value]`
	before := eval[[]string](b, state)
	b.do(chromedp.Reload())
	b.settle()
	assert.Equal(t, before, eval[[]string](b, state))

	b.click("[data-view=many]")
	b.agrees()
	eval[bool](b, `(history.back(), true)`)
	b.await(`$("#map").checkVisibility()`)
	b.settle()
	assert.Equal(t, before, eval[[]string](b, state))
}

func TestBrowserClickSetsTheStart(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("view=run&window=0,0,8")
	b.clickAt("#map", 0.25, 0.125)
	x0 := decode[[]float64](t, "["+eval[string](b, `$("#setting-x0").value`)+"]")
	assert.InDeltaSlice(t, []float64{-4, 6}, x0, 0.1)
	b.agrees()
}

func TestBrowserDragCancelsAndShowsTheLastValue(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("scene=threshold&p=0.3")
	require.Positive(t, b.number("#count-stalled"))
	cancelled := eval[int](b, `(() => {
		const signals = [], real = window.fetch;
		window.fetch = (url, options) => (signals.push(options.signal), real(url, options));
		for (let p = 31; p <= 60; p++) { $("#p").value = p / 100; $("#p").dispatchEvent(new Event("input")); }
		return signals.filter(s => s.aborted).length;
	})()`)
	assert.Equal(t, 29, cancelled)
	b.settle()
	b.agrees()
	b.press("#p", kb.ArrowRight)
	assert.Equal(t, 0.61, b.number("#p-value"))
	assert.Zero(t, b.number("#count-stalled"))
	b.agrees()
	t.Logf("a change of p shows after %.0f ms", eval[[]float64](b, `(async () => {
		const times = [];
		for (const p of [0.3, 0.4, 0.45, 0.48, 0.5, 0.52, 0.6, 0.75]) {
			const start = performance.now();
			$("#p").value = p;
			$("#p").dispatchEvent(new Event("input"));
			do await new Promise(requestAnimationFrame); while (document.body.ariaBusy === "true");
			times.push(performance.now() - start);
		}
		return times;
	})()`))
}

func TestBrowserGame(t *testing.T) {
	b := openTab(t, 1366, 768)
	b.visit("view=adversary&p=0.05&window=10,10,5")
	b.toTheEnd()
	require.Contains(t, b.text("#turn"), "Turn 1")
	for _, turn := range []struct {
		play func()
		want string
	}{
		{func() { b.click("#uphill") }, "Turn 2: .* rejected"},
		{func() { b.clickAt("#closeup", 0.25, 0.75) }, "Turn 3: .* accepted"},
		{func() { b.clickAt("#map", 0.95, 0.05) }, "Turn 4: .* rejected"},
		{func() { b.set("#aim", "201"); b.press("#aim", kb.ArrowLeft+kb.Enter) }, "Turn 5: .* accepted"},
		{func() { b.click("#undo") }, "Turn 4: .* rejected"},
		{func() { b.click("#finish") }, "You win"},
		{func() { b.click("#again") }, "Turn 1"},
		{func() {
			b.set("#p", "0.9")
			b.set("#setting-tol", "1e-12")
			b.set("#setting-delta0", "1e-15")
			b.click("#finish")
		}, "The method wins"},
	} {
		turn.play()
		b.agrees()
		assert.Regexp(t, turn.want, b.text("#turn"))
	}
}

func TestBrowserShowsTypedTextAsText(t *testing.T) {
	b := openTab(t, 375, 740)
	const markup = `<img id=made src=x>`
	b.visit("view=run&objective=" + url.QueryEscape(markup))
	assert.Contains(t, b.text("#error"), markup)
	assert.True(t, eval[bool](b, `$("#made") === null && !$("#offers").checkVisibility()`))
	b.set("#setting-objective", "2x")
	assert.Contains(t, b.text("#error"), "did you mean 2*x?")
	for _, message := range b.console() {
		assert.Contains(t, message, "400")
	}
	b.set("#setting-objective", "x^2")
	b.agrees()
}

func TestBrowserOffersWorkingFiles(t *testing.T) {
	b := openTab(t, 1366, 768)
	for _, view := range []string{"run", "many&runs=100", "adversary"} {
		b.visit("view=" + view)
		links := eval[[]string](b, `[...document.querySelectorAll("#offers a")].map(a => a.href)`)
		require.GreaterOrEqual(t, len(links), 6)
		for _, link := range links {
			status, body := get(t, link)
			assert.Equal(t, http.StatusOK, status, link)
			assert.Regexp(t, `^(<\?xml|.PNG|%PDF|series,|k,)`, body, link)
		}
	}
}

func TestBrowserPicturesOfTheReadme(t *testing.T) {
	dir, out := t.TempDir(), t.TempDir()
	if *pictures {
		dir = "../../docs"
	}
	b := openTab(t, 1280, 720)
	b.visit("scene=start&try=2&k=22")
	b.photograph(filepath.Join(dir, "lab.png"), false)
	command(t, "trustwalk sweep ../../experiments/threshold.toml --out "+out)
	picture, err := os.ReadFile(filepath.Join(out, "figures", "share-converged.png"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "threshold.png"), picture, 0o666))
}
