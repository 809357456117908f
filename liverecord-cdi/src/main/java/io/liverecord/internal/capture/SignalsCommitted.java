package io.liverecord.internal.capture;

/** The CDI event for a commit that wrote to the log but changed no record. */
public record SignalsCommitted() {}
