package lab

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/trustwalk/trustwalk/internal/draw"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Limits on the work of a request.
const (
	mostIterations = 4000
	mostRuns       = 5000
	mostWork       = 4_000_000 // runs times iterations
	mostVariables  = 10
	mostText       = 2000 // bytes of a formula or any other value but the aims
	mostAtOnce     = 4
	mostTime       = 20 * time.Second // the wait for a turn included
)

// offer is what every answer has besides its numbers.
type offer struct {
	Command string          `json:"command"`
	Figures []figure.Figure `json:"figures"`
	// Files are the names that can be asked for under the answer's route.
	Files []string `json:"files"`

	// These are set for a single run. The contours under its path are worked out only for a download.
	trace []byte
	path  func() figure.Figure
}

const traceFile = "trace.csv"

func newOffer(command string, figures ...figure.Figure) offer {
	o := offer{Command: command, Figures: figures}
	for _, f := range figures {
		o.Files = append(o.Files, f.Name+".svg", f.Name+".png", f.Name+".csv")
	}
	return o
}

var errNoFile = errors.New("this view has no such file")

func (o offer) file(name string) ([]byte, error) {
	var b bytes.Buffer
	for _, f := range o.Figures {
		if f.Name == "path" && strings.HasPrefix(name, "path.") {
			f = o.path()
		}
		switch name {
		case f.Name + ".svg":
			return draw.SVG(f)
		case f.Name + ".png":
			err := draw.PNG(&b, f)
			return b.Bytes(), err
		case f.Name + ".csv":
			err := f.WriteCSV(&b)
			return b.Bytes(), err
		}
	}
	if name == traceFile && o.trace != nil {
		return o.trace, nil
	}
	return nil, errNoFile
}

type answer interface {
	file(name string) ([]byte, error)
}

// route serves an answer as JSON at /api/NAME, and its files at /api/NAME/FILE. The work ends
// when the page drops the request, as it does when a setting changes again.
func route[A answer](s *Server, mux *http.ServeMux, name string, v view, work func(context.Context, request) (A, error)) {
	handle := func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), mostTime)
		defer cancel()
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
		case <-ctx.Done():
			sendError(w, ctx.Err())
			return
		}
		var a A
		asked, err := parse(v, r.URL.RawQuery)
		if err == nil {
			a, err = work(ctx, asked)
		}
		switch file := r.PathValue("file"); {
		case err != nil:
			sendError(w, err)
		case file == "":
			sendJSON(w, http.StatusOK, a)
		default:
			sendFile(w, a, file)
		}
	}
	mux.HandleFunc("GET /api/"+name, handle)
	mux.HandleFunc("GET /api/"+name+"/{file}", handle)
}

func sendFile(w http.ResponseWriter, a answer, name string) {
	data, err := a.file(name)
	if err != nil {
		sendError(w, err)
		return
	}
	w.Header().Set("Content-Type", map[string]string{".svg": "image/svg+xml", ".png": "image/png", ".csv": "text/csv; charset=utf-8"}[path.Ext(name)])
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
	_, _ = w.Write(data) // the browser may have gone
}

func sendError(w http.ResponseWriter, err error) {
	status := http.StatusBadRequest
	switch {
	case errors.Is(err, errNoFile):
		status = http.StatusNotFound
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		status, err = http.StatusServiceUnavailable, fmt.Errorf("the lab gives up after %v; ask for fewer runs or iterations, or use trustwalk sweep", mostTime)
	}
	sendJSON(w, status, map[string]string{"error": err.Error()})
}

func sendJSON[T any](w http.ResponseWriter, status int, document T) {
	data, err := json.Marshal(document)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(data) // the browser may have gone
}
