package org.lockstep.language.term;

/** A variable, bound in exactly one place. Its {@code id} is unique in its program. */
public record Variable(int id, String name) {}
