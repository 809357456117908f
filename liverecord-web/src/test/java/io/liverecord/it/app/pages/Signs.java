package io.liverecord.it.app.pages;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;

@Named
@ApplicationScoped
@Transactional
public class Signs {
    public static final String CODE = "a-b \"c\" 'd' <e> &amp;";

    @PersistenceContext
    private EntityManager manager;

    public Sign getCurrent() {
        Sign sign = manager.find(Sign.class, CODE);
        if (sign == null) {
            sign = new Sign();
            sign.code = CODE;
            sign.text = "Open";
            manager.persist(sign);
        }
        return sign;
    }
}
