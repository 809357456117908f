package io.liverecord.sample.shop;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
public class Users {
    @PersistenceContext
    private EntityManager entities;

    public User named(@Nullable String name) {
        return entities.createQuery("SELECT u FROM User u WHERE u.name = :name", User.class)
                .setParameter("name", name)
                .getSingleResult();
    }
}
