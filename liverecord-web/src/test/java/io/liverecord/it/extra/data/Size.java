package io.liverecord.it.extra.data;

import jakarta.persistence.Embeddable;

@Embeddable
public record Size(int width, int height) {}
