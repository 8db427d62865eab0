package gclp

// RandomProgram lends the generator to the tests that go through package core.
var RandomProgram = randomProgram
