"""The settings of the Life forecast page, whose tabs belong to several features."""

from lampcore.core.pins import TAB
from lampcore.features.decay import sections
from lampcore.features.decay import settings as decay
from lampcore.features.product import settings as product
from lampcore.features.test_plan import settings as test_plan

TAB_FIELDS = (*sections.FIELDS, *product.FIELDS, *test_plan.FIELDS)
FIELDS = (*decay.FIELDS, TAB, *TAB_FIELDS)
