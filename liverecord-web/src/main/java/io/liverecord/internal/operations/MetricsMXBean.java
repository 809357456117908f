package io.liverecord.internal.operations;

/** One node's figures. The attribute names are part of the public surface; this type is not. */
public interface MetricsMXBean {
    long getSockets();

    long getSubscriptions();

    long getLoads();

    long getLagMillis();

    long getQueuedBytes();

    long getDrops();

    long getRefusals();
}
