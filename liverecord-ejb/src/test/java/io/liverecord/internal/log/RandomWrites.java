package io.liverecord.internal.log;

import io.liverecord.internal.log.Mappings.Spot;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Proxies;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Makes and edits the entities of any family in {@link Mappings}, as an application might: not always tidily. */
final class RandomWrites {
    private final Random random;
    private final List<Model> models;
    private long lastId;

    RandomWrites(long seed, List<Model> models) {
        this.random = new Random(seed);
        this.models = models;
    }

    <T> T oneOf(List<T> choices) {
        return choices.isEmpty() ? null : choices.get(random.nextInt(choices.size()));
    }

    Model model() {
        return oneOf(models);
    }

    boolean flip() {
        return random.nextBoolean();
    }

    String text() {
        return "t" + random.nextInt(1_000_000);
    }

    /** A new entity with an id that none has had. */
    Object create(Model model) {
        try {
            Object entity = model.type().getConstructor().newInstance();
            Attribute id =
                    model.id().parts().isEmpty() ? model.id() : model.id().part("serial");
            id.property().set(entity, ++lastId);
            rename(model, entity);
            return entity;
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** A stored entity, or null if there is none. */
    Object pick(EntityManager manager, Model model) {
        List<Object> all =
                new ArrayList<>(manager.createQuery("SELECT e FROM " + model.entityName() + " e", model.type())
                        .getResultList());
        all.sort(Comparator.comparing(model::keyOf));
        Object entity = oneOf(all);
        return entity == null ? null : Proxies.unwrap(entity);
    }

    void rename(Model model, Object entity) {
        oneOf(texts(model)).property().set(entity, text());
    }

    List<Attribute> texts(Model model) {
        return model.attributes().stream()
                .filter(each -> each.javaType() == String.class
                        && !each.isReadOnly()
                        && !each.name().equals("batch"))
                .toList();
    }

    /** Changes one association, collection or embeddable, if the model has any. */
    void edit(EntityManager manager, Model model, Object entity) {
        Attribute attribute = oneOf(model.attributes().stream()
                .filter(each -> each.kind() != Attribute.Kind.BASIC && each != model.id())
                .toList());
        if (attribute == null) {
            rename(model, entity);
        } else if (attribute.javaType() == Mappings.Office.class) {
            editCollection(
                    manager,
                    attribute.part(flip() ? "clerks" : "phones"),
                    attribute.property().get(entity));
        } else if (attribute.kind() == Attribute.Kind.EMBEDDED) {
            attribute.property().set(entity, element(manager, attribute));
        } else if (attribute.kind() == Attribute.Kind.TO_ONE) {
            Object target = random.nextInt(4) == 0 ? null : element(manager, attribute);
            attribute.property().set(entity, target == entity ? null : target);
            link(attribute, entity, target, true);
        } else {
            editCollection(manager, attribute, entity);
        }
    }

    @SuppressWarnings("unchecked")
    private void editCollection(EntityManager manager, Attribute attribute, Object entity) {
        Object held = attribute.property().get(entity);
        Collection<Object> elements =
                held instanceof Map<?, ?> map ? (Collection<Object>) map.values() : (Collection<Object>) held;
        int choice = random.nextInt(10);
        if (choice == 0) {
            new ArrayList<>(elements).forEach(each -> link(attribute, entity, each, false));
            if (flip()) {
                elements.clear();
            } else {
                attribute
                        .property()
                        .set(
                                entity,
                                held instanceof Map
                                        ? new HashMap<>()
                                        : held instanceof Set ? new HashSet<>() : new ArrayList<>());
            }
        } else if (choice <= 2 && !elements.isEmpty()) {
            Object first = elements.stream()
                    .min(Comparator.comparing(each -> label(attribute, each)))
                    .orElseThrow();
            elements.remove(first);
            link(attribute, entity, first, false);
        } else if (choice <= 5 && held instanceof List<?> list && list.size() > 1) {
            Collections.swap(list, 0, list.size() - 1);
        } else {
            for (int i = 0; i < 2; i++) {
                Object added = element(manager, attribute);
                if (added != null && added != entity && !elements.contains(added)) {
                    link(attribute, entity, added, true);
                    if (held instanceof Map) {
                        ((Map<String, Object>) held).put(text(), added);
                    } else {
                        elements.add(added);
                    }
                }
            }
        }
    }

    /** An order that does not depend on hash codes, so that a seed repeats. Gaps in a list come last. */
    private static String label(Attribute attribute, Object element) {
        if (element == null || attribute.association() == null) {
            return element instanceof Spot spot ? spot.town : String.valueOf(element);
        }
        return attribute.association().target().keyOf(element).text();
    }

    private Object element(EntityManager manager, Attribute attribute) {
        if (attribute.association() != null) {
            Model target = attribute.association().target();
            if (random.nextInt(3) > 0) {
                return pick(manager, target);
            }
            Object made = create(target);
            manager.persist(made);
            return made;
        }
        if (attribute.elementType() == String.class) {
            return text();
        }
        Spot spot = new Spot();
        spot.town = text();
        return spot;
    }

    /** Keeps the owning side in step with a change to the inverse one. */
    @SuppressWarnings("unchecked")
    private static void link(Attribute attribute, Object entity, Object other, boolean linked) {
        Association association = attribute.association();
        if (association == null || association.isOwner() || other == null || other == entity) {
            return;
        }
        Attribute owning = association.owningAttribute();
        Object owner = Proxies.unwrap(other);
        if (owning.kind() == Attribute.Kind.TO_ONE) {
            owning.property().set(owner, linked ? entity : null);
        } else if (linked) {
            ((Collection<Object>) owning.property().get(owner)).add(entity);
        } else {
            ((Collection<Object>) owning.property().get(owner)).remove(entity);
        }
    }
}
