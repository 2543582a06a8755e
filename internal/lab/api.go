// Package lab is the interactive page and the answers behind it. The page only draws: every number on it comes
// from the engine, by way of [Answer]. A server calls that for the routes under /api, and so does the WebAssembly
// in the single file. A request can name neither a file nor a program.
package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strings"
)

// Limits on the work of a request.
const (
	mostIterations = 4000
	mostRuns       = 5000
	mostWork       = 4_000_000 // runs times iterations
	mostVariables  = 10
	mostText       = 2000 // bytes of a formula or any other value but the aims
)

var (
	errNoRoute = errors.New("the lab has no such route")
	errNoFile  = errors.New("this view has no such file")
)

// Reply is a document in JSON, or a file to download.
type Reply struct {
	// Type is the media type of the body.
	Type string
	Body []byte
	// File is the name of a download, and empty for a document.
	File string
}

var mediaTypes = map[string]string{
	".csv": "text/csv; charset=utf-8",
	".pdf": "application/pdf",
	".png": "image/png",
	".svg": "image/svg+xml",
}

// Answer replies to a route such as "run", or to one of its files such as "run/trace.csv". The query has the
// settings. The error is fit to be shown to the reader.
func Answer(ctx context.Context, route, query string) (Reply, error) {
	name, file, _ := strings.Cut(route, "/")
	var a answer
	var err error
	switch {
	case route == "catalog":
		return document(newCatalog())
	case name == "run":
		a, err = work(ctx, runView, query, followRun)
	case name == "adversary":
		a, err = work(ctx, adversaryView, query, followRun)
	case name == "many":
		a, err = work(ctx, manyView, query, spreadOfRuns)
	case name == "curve":
		a, err = work(ctx, manyView, query, shareCurve)
	default:
		err = errNoRoute
	}
	if err != nil {
		return Reply{}, err
	}
	if file == "" {
		return document(a)
	}
	body, err := a.file(file)
	return Reply{Type: mediaTypes[path.Ext(file)], Body: body, File: file}, err
}

type answer interface {
	file(name string) ([]byte, error)
}

// work reads the query as the settings of a view, and hands them to do.
func work[A answer](ctx context.Context, v view, query string, do func(context.Context, request) (A, error)) (answer, error) {
	asked, err := parse(v, query)
	if err != nil {
		return nil, err
	}
	return do(ctx, asked)
}

var errUnwritable = errors.New("the answer cannot be written")

func document[T any](content T) (Reply, error) {
	body, err := json.Marshal(content)
	if err != nil {
		return Reply{}, fmt.Errorf("%w: %w", errUnwritable, err)
	}
	return Reply{Type: "application/json", Body: body}, nil
}
