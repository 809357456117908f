package io.liverecord.internal.model;

import io.liverecord.internal.value.WireType;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Some attributes of one family of models, and perhaps only some parts of an embeddable. Sets are interned, so {@code ==}
 * compares them.
 */
public final class AttributeSet {
    public static final AttributeSet NONE = new AttributeSet(List.of());

    private final List<Attribute> attributes;
    private final List<Attribute> travelling;
    private final BitSet indexes = new BitSet();

    AttributeSet(List<Attribute> attributes) {
        this.attributes = attributes;
        this.travelling = attributes.stream()
                .filter(Attribute::reachesClients)
                .map(Attribute::top)
                .distinct()
                .toList();
        attributes.forEach(attribute -> indexes.set(attribute.index));
    }

    public boolean isEmpty() {
        return attributes.isEmpty();
    }

    /** Whether all of it is in the set. A part of an embeddable is when the embeddable is. */
    public boolean contains(Attribute attribute) {
        for (Attribute each = attribute; each != null; each = each.parent()) {
            if (each.index >= 0 && indexes.get(each.index)) {
                return each.model().root() == attributes.get(0).model().root();
            }
        }
        return false;
    }

    /** All of them, including those that do not travel. */
    public List<Attribute> attributes() {
        return attributes;
    }

    /** The entity's attributes of which anything is sent, the id first, in the same order on every node. */
    public List<Attribute> travelling() {
        return travelling;
    }

    /** The record as a JSON object. */
    public String json(Object entity) {
        StringBuilder out = new StringBuilder(256);
        appendObject(out, travelling, entity);
        return out.toString();
    }

    /**
     * As much of the attribute's value as is in the set. An embeddable of which only parts are is never null, because
     * that would tell whether its other parts are.
     */
    public void appendJson(StringBuilder out, Attribute attribute, Object entity) {
        if (indexes.get(attribute.index)) {
            attribute.appendJson(out, entity);
        } else {
            appendObject(out, travellingParts(attribute), entity);
        }
    }

    /** The type of what {@link #appendJson} writes. */
    public WireType typeOf(Attribute attribute) {
        if (indexes.get(attribute.index)) {
            return attribute.codec().type();
        }
        Map<String, WireType> members = new LinkedHashMap<>();
        travellingParts(attribute).forEach(part -> members.put(part.wireName(), typeOf(part)));
        return new WireType.Struct(members);
    }

    private void appendObject(StringBuilder out, List<Attribute> members, Object entity) {
        out.append('{');
        for (int i = 0; i < members.size(); i++) {
            Attribute member = members.get(i);
            appendJson((i == 0 ? out : out.append(',')).append(member.label()), member, entity);
        }
        out.append('}');
    }

    private List<Attribute> travellingParts(Attribute embeddable) {
        return embeddable.namedParts().stream()
                .filter(part ->
                        part.withNamedParts().anyMatch(each -> indexes.get(each.index) && each.reachesClients()))
                .toList();
    }

    @Override
    public String toString() {
        return attributes.stream().map(Attribute::path).toList().toString();
    }
}
