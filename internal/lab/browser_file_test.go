//go:build browser

package lab_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// openFile opens a tab on the single file. When the test ends, nothing else may have been requested.
func openFile(t *testing.T, path string) *tab {
	t.Helper()
	b := openBrowser(t, (&url.URL{Scheme: "file", Path: path}).String(), 1366, 768)
	var mu sync.Mutex
	requested := map[string]bool{}
	events := chromedp.Events(b.ctx, network.RequestWillBeSent)
	go func() {
		for event, err := range events {
			if err != nil {
				return
			}
			address, _, _ := strings.Cut(event.Request.URL, "?")
			if !strings.HasPrefix(address, "data:") && !strings.HasPrefix(address, "blob:") {
				mu.Lock()
				requested[address] = true
				mu.Unlock()
			}
		}
	}()
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		assert.Equal(t, map[string]bool{b.url: true}, requested)
	})
	return b
}

func TestBrowserSingleFile(t *testing.T) {
	dir := t.TempDir()
	printed, err := exec.CommandContext(t.Context(), "go", "run", "../dist", "lab", "-out", dir).CombinedOutput()
	require.NoError(t, err, "%s", printed)
	path := filepath.Join(dir, "trustwalk-lab.html")

	t.Run("every scene has the numbers of its command", func(t *testing.T) {
		b := openFile(t, path)
		b.visit("forcedownload=0") // A course's site may add such a key.
		b.tour(func(string, int) {})
	})

	t.Run("the curve has the numbers of its command", func(t *testing.T) {
		b := openFile(t, path)
		b.visit("scene=half")
		shown := eval[[]float64](b, `import("lab/engine.js")
			.then(engine => engine.askEngine("curve", "picture=curve&delta0=1e-6&runs=200", new AbortController().signal))
			.then(blob => blob.text()).then(text => JSON.parse(text).figures[0].series[0].y)`)
		var want []float64
		for _, cell := range decode[sweepDocument](t, command(t, b.text("#command-curve")+" --json")).Cells {
			want = append(want, cell.Converged/cell.Runs)
		}
		assert.Equal(t, want, shown)
	})

	t.Run("results are drawn as they come, and a change drops old work", func(t *testing.T) {
		b := openFile(t, path)
		// In full, this would take the engine many minutes.
		heavy := "view=many&tol=0&iterations=800&runs=5000&algorithm=5.1&bad=sideways&x0=1,1,1,1&objective=" +
			url.QueryEscape("sin(x1*x2)*cos(x3*x4)")
		b.do(chromedp.Navigate(b.url + "?" + heavy))
		b.await(`$("#fan small")?.textContent.includes("the first 20 runs; the rest") === true`)
		assert.True(t, eval[bool](b, `document.body.ariaBusy === "true" && $("#fan polyline") !== null`))
		b.set("#scene", "walk")
		b.agrees()

		b.visit("scene=half")
		eval[bool](b, `(async () => {
			for (let p = 31; p <= 60; p++) {
				$("#p").value = p / 100;
				$("#p").dispatchEvent(new Event("input"));
				await new Promise(requestAnimationFrame);
			}
			return true;
		})()`)
		b.settle()
		assert.Equal(t, 0.6, b.number("#p-value"))
		b.agrees()
	})

	t.Run("a course's site may serve it in a sandbox", func(t *testing.T) {
		site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Security-Policy", "sandbox allow-scripts")
			http.ServeFile(w, r, path)
		}))
		t.Cleanup(site.Close)
		b := openBrowser(t, site.URL+"/week-3/lab.html", 1366, 768)
		b.visit("scene=levels")
		b.click("#next-scene")
		assert.Contains(t, b.text("#picture"), "How far the steps carry")
		b.agrees()
	})

	t.Run("downloads, refusals and the address", func(t *testing.T) {
		b := openFile(t, path)
		downloads := t.TempDir()
		_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
			Behavior:     browser.SetDownloadBehaviorBehaviorAllow,
			DownloadPath: downloads,
		})
		require.NoError(t, err)
		b.visit("scene=walk&seed=3")
		files := eval[[]string](b, `[...document.querySelectorAll("#offers button")].map(e => e.dataset.file)`)
		assert.Equal(t, []string{"walk.csv", "measure.csv", "path.csv", "trace.csv"}, files)
		for _, file := range files {
			b.click(fmt.Sprintf("[data-file=%q]", file))
			require.Eventually(t, func() bool {
				info, err := os.Stat(filepath.Join(downloads, file))
				return err == nil && info.Size() > 0
			}, time.Minute, 20*time.Millisecond, file)
		}
		trace, err := os.ReadFile(filepath.Join(downloads, "trace.csv"))
		require.NoError(t, err)
		assert.Equal(t, command(t, b.text("#command-run")+" --trace -"), string(trace))

		b.set("#setting-objective", "2x")
		assert.Contains(t, b.text("#error"), "did you mean 2*x?")
		b.set("#setting-objective", "x^2+y^4")
		b.await(`location.search.includes("y%5E4")`)
		b.do(chromedp.Reload())
		b.settle()
		assert.Contains(t, b.text("#command-run"), "x^2+y^4")
		b.agrees()
	})
}
