//go:build browser

package lab_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tab is a headless Chromium with a lab of its own, served or in a file.
type tab struct {
	*testing.T
	ctx context.Context
	url string

	mu         sync.Mutex
	complaints []string
}

func openTab(t *testing.T, width, height int64) *tab {
	t.Helper()
	return openBrowser(t, serve(t), width, height)
}

// openBrowser returns a tab for the lab at the given address.
func openBrowser(t *testing.T, url string, width, height int64) *tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	// The space bar of chromedp scrolls the page, and a click would miss its mark while the page glides.
	options = append(options, chromedp.Flag("disable-smooth-scrolling", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := &tab{T: t, ctx: ctx, url: url}
	b.do(chromedp.EmulateViewport(width, height))
	messages := chromedp.Console(ctx)
	go func() {
		for m, err := range messages {
			if err != nil {
				return
			}
			b.mu.Lock()
			b.complaints = append(b.complaints, fmt.Sprint(m.Type, ": ", m.Text, " ", m.URL))
			b.mu.Unlock()
		}
	}()
	t.Cleanup(func() {
		assert.Empty(t, b.console(), "the console must stay silent")
		closeTab()
		quit()
		stop()
	})
	return b
}

// console returns the messages since the last call. It sends one of its own, to know that all have arrived.
func (b *tab) console() (messages []string) {
	const last = "end of the messages"
	eval[bool](b, "console.log(%q), true", last)
	require.Eventually(b, func() bool {
		b.mu.Lock()
		defer b.mu.Unlock()
		if n := len(b.complaints); n > 0 && strings.Contains(b.complaints[n-1], last) {
			messages, b.complaints = b.complaints[:n-1], nil
			return true
		}
		return false
	}, time.Minute, 5*time.Millisecond)
	return messages
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

// eval evaluates JavaScript in which $ finds an element.
func eval[T bool | int | float64 | string | []string | []float64](b *tab, format string, args ...string) T {
	b.Helper()
	for _, arg := range args {
		format = strings.Replace(format, "%q", fmt.Sprintf("%q", arg), 1)
	}
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("($ => ("+format+"))(s => document.querySelector(s))", chromedp.EvalAwaitPromise))
	require.NoError(b, err, format)
	return value
}

func (b *tab) await(condition string, args ...string) {
	b.Helper()
	for deadline := time.Now().Add(time.Minute); !eval[bool](b, condition, args...); time.Sleep(5 * time.Millisecond) {
		require.True(b, time.Now().Before(deadline), "%s %v", condition, args)
	}
}

// settle waits for the answer to the last change.
func (b *tab) settle() {
	b.Helper()
	b.await(`$("body")?.getAttribute("aria-busy") === "false"`)
}

func (b *tab) visit(query string) {
	b.Helper()
	b.do(chromedp.Navigate(b.url + "?" + query))
	b.settle()
}

func (b *tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
	b.settle()
}

// clickAt clicks a picture at the given shares of its width and height.
func (b *tab) clickAt(selector string, x, y float64) {
	b.Helper()
	box := eval[[]float64](b, `($(%q).scrollIntoView({block: "center"}), (r => [r.x, r.y, r.width, r.height])($(%q).getBoundingClientRect()))`, selector, selector)
	b.do(chromedp.MouseClickXY(box[0]+x*box[2], box[1]+y*box[3]))
	b.settle()
}

// set gives a field a value, as typing, choosing or dragging would.
func (b *tab) set(selector, value string) {
	b.Helper()
	eval[bool](b, `(e => (e.value = %q, e.dispatchEvent(new Event(e.type === "range" ? "input" : "change"))))($(%q))`, value, selector)
	b.settle()
}

func (b *tab) press(selector, keys string) {
	b.Helper()
	eval[bool](b, `(document.activeElement.blur(), $(%q).focus(), true)`, selector)
	b.do(chromedp.KeyEvent(keys))
	b.settle()
}

func (b *tab) text(selector string) string {
	b.Helper()
	return eval[string](b, `$(%q).textContent`, selector)
}

func (b *tab) visible(selector string) bool {
	b.Helper()
	return eval[bool](b, `$(%q).checkVisibility()`, selector)
}

func (b *tab) toTheEnd() {
	b.Helper()
	b.set("#scrub", eval[string](b, `$("#scrub").max`))
}

func (b *tab) photograph(path string, whole bool) {
	b.Helper()
	eval[bool](b, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
	shoot := chromedp.CaptureScreenshot()
	if whole {
		shoot = chromedp.FullScreenshot(100)
	}
	picture, err := chromedp.Run(b.ctx, shoot)
	require.NoError(b, err)
	require.NoError(b, os.WriteFile(path, picture, 0o666))
}
