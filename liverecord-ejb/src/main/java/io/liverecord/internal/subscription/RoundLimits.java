package io.liverecord.internal.subscription;

/**
 * How much of one kind of work a round does by itself. Every client waits for a round, so more is left to the loaders.
 *
 * @param rows the most records that it reads for one reason
 * @param nanos the most time that it spends on statements or policy calls that may be slow
 */
public record RoundLimits(int rows, long nanos) {}
