package io.liverecord.internal.model;

import java.util.BitSet;
import java.util.List;

/** Some attributes of one family of models. Sets are interned, so {@code ==} compares them. */
public final class AttributeSet {
    public static final AttributeSet NONE = new AttributeSet(List.of());

    private final List<Attribute> attributes;
    private final List<Attribute> travelling;
    private final BitSet indexes = new BitSet();

    AttributeSet(List<Attribute> attributes) {
        this.attributes = attributes;
        this.travelling = attributes.stream().filter(Attribute::travels).toList();
        attributes.forEach(attribute -> indexes.set(attribute.index));
    }

    public boolean isEmpty() {
        return attributes.isEmpty();
    }

    /** A part of an embeddable is in the set when the embeddable is. */
    public boolean contains(Attribute attribute) {
        Attribute top = attribute.top();
        return indexes.get(top.index)
                && top.model().root() == attributes.get(0).model().root();
    }

    /** All of them, including those that do not travel. */
    public List<Attribute> attributes() {
        return attributes;
    }

    /** What is sent, the id first, in the same order on every node. */
    public List<Attribute> travelling() {
        return travelling;
    }

    /** The record as a JSON object. */
    public String json(Object entity) {
        StringBuilder out = new StringBuilder(256).append('{');
        for (int i = 0; i < travelling.size(); i++) {
            Attribute attribute = travelling.get(i);
            attribute.appendJson((i == 0 ? out : out.append(',')).append(attribute.label()), entity);
        }
        return out.append('}').toString();
    }

    @Override
    public String toString() {
        return attributes.stream().map(Attribute::name).toList().toString();
    }
}
