package io.liverecord.internal.write;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Turns what Bean Validation found into a message for each attribute. */
final class Violations {
    private Violations() {}

    /** A message may quote the value, so one about an attribute that the viewer cannot write is replaced. */
    static FieldRefusal refusal(
            Model model, Object entity, ConstraintViolationException invalid, Set<Attribute> writable) {
        Map<String, List<String>> fields = new TreeMap<>();
        Set<String> sentences = new TreeSet<>();
        Set<ConstraintViolation<?>> violations =
                Objects.requireNonNullElse(invalid.getConstraintViolations(), Set.of());
        for (ConstraintViolation<?> violation : violations) {
            List<String> path = properties(violation.getPropertyPath());
            Attribute attribute = path.isEmpty() ? null : model.attribute(path.get(0));
            if (violation.getRootBean() != entity) {
                sentences.add("a related record is not valid");
            } else if (attribute == null) {
                sentences.add(violation.getMessage());
            } else {
                Attribute twin = attribute.twin();
                boolean own = writable.contains(attribute) || (twin != null && writable.contains(twin));
                String name = own ? wirePath(attribute, path) : attribute.wireName();
                String message = own ? violation.getMessage() : "is not valid";
                fields.computeIfAbsent(name, unused -> new ArrayList<>()).add(message);
                sentences.add(name + " " + message);
            }
        }
        fields.replaceAll(
                (name, messages) -> messages.stream().distinct().sorted().toList());
        String details = sentences.isEmpty() ? "" : ": " + String.join("; ", sentences);
        return new FieldRefusal(Refusal.Code.INVALID, "The " + model.name() + " is not valid" + details + ".", fields);
    }

    private static List<String> properties(Path path) {
        List<String> names = new ArrayList<>();
        for (Path.Node node : path) {
            if (node.getKind() == ElementKind.PROPERTY) {
                names.add(node.getName());
            }
        }
        return names;
    }

    private static String wirePath(Attribute attribute, List<String> path) {
        Attribute part = path.size() > 1 ? attribute.part(path.get(1)) : null;
        return attribute.wireName() + (part == null ? "" : "." + wirePath(part, path.subList(1, path.size())));
    }
}
