//go:build js && wasm

// Wasm is the lab's engine for a browser's worker. It posts one message when it is ready. After that it takes
// messages {route, query}, one at a time, and answers each with {type, body} or {error}. The page cancels a
// question by ending the worker; see web/engine.js.
package main

import (
	"context"
	"runtime/debug"
	"syscall/js"

	"github.com/trustwalk/trustwalk/internal/lab"
)

func main() {
	// The heap is small, and the collector has no thread of its own here.
	debug.SetGCPercent(400)
	questions := make(chan js.Value, 1)
	worker := js.Global()
	worker.Set("onmessage", js.FuncOf(func(_ js.Value, events []js.Value) any {
		questions <- events[0].Get("data")
		return nil
	}))
	worker.Call("postMessage", "ready")
	for question := range questions {
		worker.Call("postMessage", answer(question.Get("route").String(), question.Get("query").String()))
	}
}

func answer(route, query string) js.Value {
	message := js.Global().Get("Object").New()
	reply, err := lab.Answer(context.Background(), route, query)
	if err != nil {
		message.Set("error", err.Error())
		return message
	}
	body := js.Global().Get("Uint8Array").New(len(reply.Body))
	js.CopyBytesToJS(body, reply.Body)
	message.Set("type", reply.Type)
	message.Set("body", body)
	return message
}
