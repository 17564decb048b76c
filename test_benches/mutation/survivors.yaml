equivalent: {}
restrictive: {}
