package org.lockstep.core;

/**
 * A variable, bound in exactly one place.
 *
 * @param id unique in its program, from 0 to {@link Program#variableCount()}
 */
public record Variable(int id, String name) {}
